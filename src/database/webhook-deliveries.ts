import { Actor } from '../access/actor';
import { eventFor, type OwnershipChange } from '../access/record-events';
import { newId } from './ids';
import { nestedPageOf, PARENT_ID } from './listing';
import { NEWEST_FIRST } from './ordering';
import type { Page, PageRequest } from './page';
import type { Reader } from './reader';
import { columnsOf, type Sql, sql } from './sql';

export const DELIVER_WEBHOOK = 'deliverWebhook';

/**
 * The SQL that logs and queues a delivery for each webhook whose integration notices a change; undefined if
 * none does. A webhook's deliveries share a named queue, so a slow receiver occupies one worker at most.
 * Their flag holds an organization to its share of the workers, and their priority lets e-mail go first.
 */
export function queueDeliveries(
  { actor: { model }, organizationId }: Reader,
  changes: readonly OwnershipChange[],
): { insert: Sql; enqueue: Sql } | undefined {
  const rows = model.webhooks.flatMap(({ id: webhookId, integrationId, modules }) => {
    const member = model.member(integrationId);
    const integration = member && new Actor(model, member);
    return changes.flatMap((change) => {
      const kind = integration && modules.includes(change.module) && eventFor(integration, change);
      return kind
        ? { id: newId(), webhook_id: webhookId, module: change.module, record_id: change.recordId, kind }
        : [];
    });
  });
  if (rows.length === 0) return undefined;
  return {
    insert: sql`deliveries AS (
      INSERT INTO webhook_deliveries (organization_id, created_at, id, webhook_id, module, subject_id, kind)
      SELECT ${organizationId}, ${new Date()}, id, webhook_id, module, record_id, kind
      FROM jsonb_to_recordset(${JSON.stringify(rows)}) AS given(id uuid, webhook_id uuid, module text, record_id uuid, kind text)
      RETURNING organization_id, id, webhook_id)`,
    enqueue: sql`(SELECT count(*) FROM graphile_worker.add_jobs(ARRAY(
      SELECT (${DELIVER_WEBHOOK}, json_build_object('organizationId', organization_id, 'id', id), 'webhook ' || webhook_id,
        NULL, NULL, NULL, 1, ARRAY[organization_id::text])::graphile_worker.job_spec FROM deliveries ORDER BY id)))`,
  };
}

export const listDeliveries = (reader: Reader, webhookId: string, request: PageRequest): Page<object> =>
  nestedPageOf(reader, request, { kind: 'deliveries', parentId: webhookId, ordering: NEWEST_FIRST }, () => ({
    alias: 'd',
    columns: columnsOf('d', ['id', 'module', 'kind', 'createdAt', 'attempts', 'deliveredAt', 'lastError']),
    from: sql`webhook_deliveries d`,
    where: [sql`d.organization_id = ${reader.organizationId} AND d.webhook_id = ${PARENT_ID}`],
    ordering: NEWEST_FIRST,
  }));
