import type { ModuleKey } from '../../access/permission';
import type { Ownership } from '../../access/scope';
import { insertAuditEvents } from '../audit-log';
import type { Reader } from '../reader';
import { prepared, type Sql, sql } from '../sql';

export interface RecordChange {
  readonly action: 'created' | 'updated' | 'assigned' | 'archived' | 'unarchived' | 'deleted';
  readonly module: ModuleKey;
  readonly recordId: string;
  /** Null for a record that did not exist yet. */
  readonly before: Ownership | null;
  /** Null for a record that is gone. */
  readonly after: Ownership | null;
  /** The names of the fields that were set or changed. */
  readonly fields?: readonly string[];
}

function detailsOf({ module, fields, before, after }: RecordChange): object {
  const [had, has] = [before?.assigneeIds ?? [], after?.assigneeIds ?? []];
  const assigned = has.filter((id) => !had.includes(id));
  const unassigned = after ? had.filter((id) => !has.includes(id)) : [];
  return { module, fields, ...(assigned.length + unassigned.length > 0 && { assigned, unassigned }) };
}

/** Every change to a record passes through here. What it adds runs in the same round trip as `statement`. */
export function withChanges(
  { actor, organizationId }: Reader,
  changes: readonly RecordChange[],
  statement: Sql,
): Sql {
  const entries = changes.map((change) => ({
    action: `record.${change.action}`,
    subjectId: change.recordId,
    details: detailsOf(change),
  }));
  return prepared(
    sql`WITH audited AS (${insertAuditEvents(organizationId, actor.id, entries)}) ${statement}`,
  );
}

export async function publishChanges(reader: Reader, changes: readonly RecordChange[]): Promise<void> {
  if (changes.length > 0) await reader.executor.rows(withChanges(reader, changes, sql`SELECT`));
}
