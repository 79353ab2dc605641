import type { OwnershipChange } from '../../../access/deciding/record-events';
import { join, prepared, sql } from '../../../postgres/sql';
import { notify } from '../../events/notifications';
import { queueDeliveries } from '../../events/webhook-deliveries';
import { insertAuditEvents } from '../../tables/audit-log';
import type { Reader } from '../../tenancy/reader';

export interface RecordChange extends OwnershipChange {
  /** None if the record is as it was, and only who reaches it has changed. That is not audited. */
  readonly action?: 'created' | 'updated' | 'assigned' | 'archived' | 'unarchived' | 'deleted';
  /** The names of the fields that were set or changed. */
  readonly fields?: readonly string[];
}

function detailsOf({ module, fields, before, after }: RecordChange): object {
  const [had, has] = [before?.assigneeIds ?? [], after?.assigneeIds ?? []];
  const assigned = has.filter((id) => !had.includes(id));
  const unassigned = after ? had.filter((id) => !has.includes(id)) : [];
  return { module, fields, ...(assigned.length + unassigned.length > 0 && { assigned, unassigned }) };
}

/**
 * Every change to a record passes through here, to be audited, announced to listeners and queued for webhooks.
 * All of that takes one round trip, shared with `statement` if there is one, whose rows are returned.
 */
export async function publishChanges<Row>(
  reader: Reader,
  changes: readonly RecordChange[],
  statement = sql`SELECT`,
): Promise<Row[]> {
  if (changes.length === 0) return [];
  const { actor, executor, organizationId } = reader;
  const entries = changes.flatMap((change) =>
    change.action
      ? {
          action: `record.${change.action}`,
          subjectId: change.recordId,
          details: detailsOf(change),
        }
      : [],
  );
  const deliveries = queueDeliveries(reader, changes);
  const steps = [
    sql`audited AS (${insertAuditEvents(organizationId, actor.id, entries)})`,
    sql`result AS (${statement})`,
  ];
  const effects = [notify({ organizationId, changes })];
  if (deliveries) {
    steps.push(deliveries.insert);
    effects.push(deliveries.enqueue);
  }
  return executor.rows<Row>(
    prepared(sql`WITH ${join(steps)} SELECT *, ${join(effects, ' + ')} AS "effects" FROM result`),
  );
}
