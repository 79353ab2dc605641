import { Refusal } from '../../access/refusal';
import { foldCase } from '../../access/text';
import type { Counters, Tally } from '../../database/counters';

const MAX_FAILURES = 10;
const WINDOW_SECONDS = 15 * 60;

const keyOf = (account: string): string => `wrong password ${account}`;

/** Names an account whether or not it exists, so that no limit tells which do. */
export const accountName = (slug: string, email: string): string =>
  `${slug.trim().toLowerCase()} ${foldCase(email.trim())}`;

export const forgiveGuesses = (counters: Counters, account: string): Promise<void> =>
  counters.clear(keyOf(account));

function refuseFrom(limit: number, { count, secondsLeft }: Tally): void {
  if (count < limit) return;
  throw new Refusal(
    'RATE_LIMITED',
    `Too many wrong passwords: the limit is ${MAX_FAILURES}. Try again in ${Math.ceil(secondsLeft / 60)} minutes.`,
    { limit: 'wrongPasswords', retryAfterSeconds: secondsLeft },
  );
}

/**
 * Returns the verdict of a password check, unless the account has had too many wrong ones. The limit is read
 * again afterwards, so guesses sent all at once learn no more than guesses sent one by one.
 */
export async function limitGuesses(
  counters: Counters,
  account: string,
  check: () => Promise<boolean>,
): Promise<boolean> {
  const key = keyOf(account);
  refuseFrom(MAX_FAILURES, await counters.read(key));
  if (!(await check())) {
    refuseFrom(MAX_FAILURES + 1, await counters.add(key, WINDOW_SECONDS));
    return false;
  }
  const tally = await counters.read(key);
  refuseFrom(MAX_FAILURES, tally);
  if (tally.count > 0) await counters.clear(key);
  return true;
}
