import { addressKey } from '../../../access/email-address';
import { Refusal } from '../../../access/refusal';
import type { Counters, Tally } from '../../../store/admission/counters';
import { passwordMatches } from './passwords';

const MAX_FAILURES = 10;
const WINDOW_SECONDS = 15 * 60;

/** Guesses count against one password, so a new one lifts the lock-out, whoever sets it and however. */
const keyOf = (account: string, passwordHash?: string | null): string =>
  `wrong password ${passwordHash ?? 'none'} ${account}`;

/** Names an account whether or not it exists, so that no limit tells which do. */
export const accountName = (slug: string, email: string): string =>
  `${slug.trim().toLowerCase()} ${addressKey(email)}`;

function refuseFrom(limit: number, { count, secondsLeft }: Tally): void {
  if (count < limit) return;
  throw new Refusal(
    'RATE_LIMITED',
    `Too many wrong passwords: the limit is ${MAX_FAILURES}. Try again in ${Math.ceil(secondsLeft / 60)} minutes.`,
    { limit: 'wrongPasswords', retryAfterSeconds: secondsLeft },
  );
}

/**
 * Says whether the guess is the password, unless the account has had too many wrong ones. The limit is read
 * again afterwards, so guesses sent all at once learn no more than guesses sent one by one.
 */
export async function checkGuess(
  counters: Counters,
  account: string,
  passwordHash: string | null | undefined,
  guess: string,
): Promise<boolean> {
  const key = keyOf(account, passwordHash);
  refuseFrom(MAX_FAILURES, await counters.read(key));
  if (!(await passwordMatches(passwordHash, guess))) {
    refuseFrom(MAX_FAILURES + 1, await counters.add(key, WINDOW_SECONDS));
    return false;
  }
  const tally = await counters.read(key);
  refuseFrom(MAX_FAILURES, tally);
  if (tally.count > 0) await counters.clear(key);
  return true;
}
