import { isDeepStrictEqual } from 'node:util';
import type { AccessModel } from './access-model';
import { Actor } from './actor';

function audienceIn(model: AccessModel): unknown {
  return model.webhooks.map((webhook) => {
    const member = model.member(webhook.integrationId);
    const scopes = webhook.modules.map((module) => member && new Actor(model, member).scope(module, 'read'));
    return [webhook, scopes.map((scope) => (scope?.kind === 'owners' ? scope : scope?.kind))];
  });
}

/** Whether any change to a record would be queued for the same webhooks under both models. */
export const haveSameWebhookAudience = (a: AccessModel, b: AccessModel): boolean =>
  isDeepStrictEqual(audienceIn(a), audienceIn(b));
