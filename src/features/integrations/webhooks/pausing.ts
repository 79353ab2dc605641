import type { Tenant } from '../../../store/tenancy/tenant';
import { dropUnsent, hasManyUnsent } from './backlog';
import { type PauseReason, WebhookEntity } from './webhook.entities';

/** Needs a transaction that renews the access version, because the access model says which webhooks are paused. */
export async function pauseWebhook(
  tenant: Tenant,
  { id, integrationId, pauseReason }: WebhookEntity,
  reason: PauseReason,
): Promise<void> {
  if (pauseReason === reason) return;
  await tenant.table(WebhookEntity).update({ id }, { pauseReason: reason });
  // Many are left to the queue, which sends nothing for a paused webhook, and to `resumeWebhook`.
  if (!(await hasManyUnsent(tenant, id))) await dropUnsent(tenant, id);
  await tenant.audit('webhook.paused', id, { integrationId, reason });
}

export async function resumeWebhook(tenant: Tenant, webhook: WebhookEntity): Promise<WebhookEntity> {
  const { id, integrationId, url, pauseReason } = webhook;
  if (!pauseReason) return webhook;
  const resumed = { pauseReason: null, heldUntil: null };
  await dropUnsent(tenant, id);
  await tenant.table(WebhookEntity).update({ id }, resumed);
  await tenant.audit('webhook.resumed', id, { integrationId, origin: new URL(url).origin });
  return Object.assign(webhook, resumed);
}
