import { type RecordRow, valueOf } from '../../database/records/record-row';
import type { ScopedStore } from '../../database/scoped-store';
import type { DueDelivery, WebhookOutbox } from '../../database/webhook-outbox';
import type { Job, Services } from '../api/context';
import { catalog } from '../records/modules';
import { post } from './post';
import { WebhookEntity } from './webhook.entities';

/** With one last delivery that times out, a turn still ends long before its job counts as abandoned. */
const TURN_MS = 2000;

/** Fields go by their names in the API. A hidden one is left out, and a link that cannot be followed is null. */
async function dataOf(store: ScopedStore, record: RecordRow): Promise<object> {
  const {
    id,
    createdById,
    assigneeIds,
    createdAt,
    updatedAt,
    archivedAt,
    version,
    currency,
    number,
    custom,
  } = record;
  const module = catalog.module(record.module);
  const fields: Record<string, string | null> = {};
  for (const { name, property, kind } of module.fields.filter((field) =>
    store.actor.sees(module.key, field.name),
  )) {
    const value = valueOf(record, property);
    fields[name] = kind === 'link' && value && !(await store.records.load(value)) ? null : value;
  }
  const stamps = { ...(module.hasCurrency && { currency }), ...(module.numbered && { number }) };
  return {
    id,
    ...fields,
    ...stamps,
    custom,
    createdBy: createdById,
    assignees: assigneeIds,
    createdAt,
    updatedAt,
    archivedAt,
    version,
  };
}

/** The event's data as the integration may read it now, or why there is nothing to send. */
async function readEvent(
  store: ScopedStore | undefined,
  { module, subjectId, kind }: DueDelivery,
): Promise<object | string> {
  if (!store) return 'Not sent: the integration is suspended.';
  if (!store.actor.isOpen(module)) return 'Not sent: the module is now closed to the integration.';
  const record = await store.records.load(subjectId);
  if (kind === 'DELETED') return record ? 'Not sent: the record is within reach again.' : { id: subjectId };
  return record ? dataOf(store, record) : 'Not sent: the record is no longer within reach.';
}

async function send(
  { gatehouse, webhooksMayBePrivate }: Services,
  { organizationId, integrationId, url, secret }: WebhookEntity,
  outbox: WebhookOutbox,
  delivery: DueDelivery,
): Promise<void> {
  const { id, module, kind, createdAt } = delivery;
  const data = await readEvent(await gatehouse.actAs(organizationId, integrationId), delivery);
  if (typeof data === 'string') return outbox.noteDropped(id, data);

  const { typeName } = catalog.module(module);
  const type = `${typeName.charAt(0).toLowerCase()}${typeName.slice(1)}.${kind.toLowerCase()}`;
  const body = JSON.stringify({ type, timestamp: createdAt, data });
  const failure = await post({ url, secret, id, body }, webhooksMayBePrivate);
  return failure ? outbox.noteFailed(id, failure) : outbox.noteDelivered(id);
}

/** Sends a webhook's due deliveries for one turn, and queues itself again for the rest. */
export async function deliverWebhook(services: Services, { organizationId, id }: Job): Promise<void> {
  const turnEnds = performance.now() + TURN_MS;
  const outbox = services.gatehouse.outbox(organizationId, id);
  await outbox.absorbWaitingJobs();
  const webhook = await services.gatehouse.tenant(organizationId).table(WebhookEntity).findById(id);
  if (!webhook) return;
  do {
    const delivery = await outbox.nextDue();
    if (!delivery) break;
    await send(services, webhook, outbox, delivery);
  } while (performance.now() < turnEnds);
  await outbox.queueRest();
}
