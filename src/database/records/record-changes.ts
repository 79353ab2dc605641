import type { ModuleKey } from '../../access/permission';
import type { Ownership } from '../../access/scope';
import { insertAuditEvents } from '../audit-log';
import type { Reader } from '../reader';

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

/** Every change to a record ends here, in its own transaction. */
export async function publishChanges(
  { actor, executor, organizationId }: Reader,
  changes: readonly RecordChange[],
): Promise<void> {
  if (changes.length === 0) return;
  const entries = changes.map((change) => ({
    action: `record.${change.action}`,
    subjectId: change.recordId,
    details: detailsOf(change),
  }));
  await executor.rows(insertAuditEvents(organizationId, actor.id, entries));
}
