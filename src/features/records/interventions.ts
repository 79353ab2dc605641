import type { Transaction } from '../../store/scoped-view';

/** Something on a record that stands in one user's name. */
export interface PersonalEntry {
  readonly id: string;
  readonly recordId: string;
  readonly userId: string;
  /** By the names of their fields. Only the names reach the log. */
  readonly values: Readonly<Record<string, string | number | boolean | null>>;
}

/** Logs a change to an entry, or with no `after` its deletion, unless the entry is the actor's own. */
export async function auditIntervention(
  transaction: Transaction,
  noun: 'activity' | 'time_entry',
  { id, recordId, userId, values }: PersonalEntry,
  after: PersonalEntry | null,
): Promise<void> {
  if (userId === transaction.actor.id) return;
  if (!after) return transaction.audit(`${noun}.deleted`, recordId, { id, userId });
  const fields = Object.keys(values).filter((field) => values[field] !== after.values[field]);
  if (fields.length > 0) await transaction.audit(`${noun}.updated`, recordId, { id, userId, fields });
}
