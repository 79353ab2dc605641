import { addressKey } from '../../access/email-address';
import { type Sql, sql } from '../../postgres/sql';

/** The expression of the index `users_mailbox`. */
const mailboxOf = (address: Sql): Sql =>
  sql`left(normalize(lower(split_part(${address}, '@', 1) COLLATE "und-x-icu")), 64)`;

/** PostgreSQL knows no punycode, so this finds the users `u` by the part before the @, and `holdersOf` confirms them. */
export const mayHold = (address: string): Sql =>
  sql`${mailboxOf(sql`u.email`)} = ${mailboxOf(sql`${address.trim()}::text`)}`;

/** An order. Accounts of release 0.1.0 can share an address, and each answers to its own spelling of it. */
export const closestTo = (address: string): Sql =>
  sql`lower(u.email COLLATE "und-x-icu") = lower(${address.trim()}::text COLLATE "und-x-icu") DESC, u.active DESC, u.id`;

export function holdersOf<Row extends { email: string | null }>(
  address: string,
  candidates: readonly Row[],
): Row[] {
  const key = addressKey(address);
  return candidates.filter(({ email }) => email !== null && addressKey(email) === key);
}
