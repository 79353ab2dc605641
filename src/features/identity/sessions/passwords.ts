import { randomUUID } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';
import { composedPassword } from '../../../access/text';

/** Argon2id is the library's default. These costs are OWASP's minimum for it. */
const COSTS = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

let decoy: Promise<string> | undefined;

/** Normalized, so that the same password typed on another keyboard still matches. */
export const hashPassword = (password: string): Promise<string> => hash(composedPassword(password), COSTS);

/** Takes as long without a hash as with one, so timing does not tell which accounts exist. */
export async function passwordMatches(stored: string | null | undefined, password: string): Promise<boolean> {
  const matches = await verify(
    stored ?? (await (decoy ??= hashPassword(randomUUID()))),
    composedPassword(password),
  );
  return matches && typeof stored === 'string';
}
