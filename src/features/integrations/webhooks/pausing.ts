import { IsNull, Not } from 'typeorm';
import type { Tenant } from '../../../store/tenancy/tenant';
import { DeliveryEntity, type PauseReason, WebhookEntity } from './webhook.entities';

export const NOT_SENT_WHILE_PAUSED = 'Not sent: the webhook was paused.';

function dropUnsent(tenant: Tenant, webhookId: string): Promise<void> {
  return tenant
    .table(DeliveryEntity)
    .update({ webhookId, dueAt: Not(IsNull()) }, { dueAt: null, lastError: NOT_SENT_WHILE_PAUSED });
}

/** Needs a transaction that renews the access version, because the access model says which webhooks are paused. */
export async function pauseWebhook(
  tenant: Tenant,
  { id, integrationId, pauseReason }: WebhookEntity,
  reason: PauseReason,
): Promise<void> {
  if (pauseReason === reason) return;
  await tenant.table(WebhookEntity).update({ id }, { pauseReason: reason });
  await dropUnsent(tenant, id);
  await tenant.audit('webhook.paused', id, { integrationId, reason });
}

export async function resumeWebhook(tenant: Tenant, webhook: WebhookEntity): Promise<WebhookEntity> {
  const { id, integrationId, url, pauseReason } = webhook;
  if (!pauseReason) return webhook;
  const resumed = { pauseReason: null, heldUntil: null };
  // A write that overlapped the pausing may have queued more.
  await dropUnsent(tenant, id);
  await tenant.table(WebhookEntity).update({ id }, resumed);
  await tenant.audit('webhook.resumed', id, { integrationId, origin: new URL(url).origin });
  return Object.assign(webhook, resumed);
}
