import { type RecordRow, valueOf } from '../../database/records/record-row';
import type { ScopedStore } from '../../database/scoped-store';
import type { Job, Services } from '../api/context';
import { catalog } from '../records/modules';
import { post } from './post';
import { DeliveryEntity, WebhookEntity } from './webhook.entities';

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
  { module, subjectId, kind }: DeliveryEntity,
): Promise<object | string> {
  if (!store) return 'Not sent: the integration is suspended.';
  if (!store.actor.isOpen(module)) return 'Not sent: the module is now closed to the integration.';
  const record = await store.records.load(subjectId);
  if (kind === 'DELETED') return record ? 'Not sent: the record is within reach again.' : { id: subjectId };
  return record ? dataOf(store, record) : 'Not sent: the record is no longer within reach.';
}

export async function deliverWebhook(
  { gatehouse, webhooksMayBePrivate }: Services,
  { organizationId, id }: Job,
): Promise<void> {
  const tenant = gatehouse.tenant(organizationId);
  const delivery = await tenant.table(DeliveryEntity).findById(id);
  const webhook = delivery && (await tenant.table(WebhookEntity).findById(delivery.webhookId));
  if (!delivery || !webhook || delivery.deliveredAt) return;
  const note = (outcome: Partial<DeliveryEntity>): Promise<void> =>
    gatehouse.write(organizationId, (transaction) =>
      transaction.table(DeliveryEntity).update({ id }, outcome),
    );

  const data = await readEvent(await gatehouse.actAs(organizationId, webhook.integrationId), delivery);
  if (typeof data === 'string') return note({ lastError: data });

  const { typeName } = catalog.module(delivery.module);
  const type = `${typeName.charAt(0).toLowerCase()}${typeName.slice(1)}.${delivery.kind.toLowerCase()}`;
  const body = JSON.stringify({ type, timestamp: delivery.createdAt, data });
  const lastError = await post({ url: webhook.url, secret: webhook.secret, id, body }, webhooksMayBePrivate);
  await note({ attempts: delivery.attempts + 1, lastError, deliveredAt: lastError ? null : new Date() });
  if (lastError) throw new Error(lastError);
}
