import { setTimeout as sleep } from 'node:timers/promises';
import { MoreThan } from 'typeorm';
import { z } from 'zod';
import { Refusal } from '../../../access/refusal';
import { readToken } from '../../../store/admission/tokens';
import type { Gatehouse } from '../../../store/gatehouse';
import { newId } from '../../../store/tenancy/ids';
import type { Tenant } from '../../../store/tenancy/tenant';
import { validate } from '../../api/validation';
import { hashPassword } from '../sessions/passwords';
import { replacePassword, startSession } from '../sessions/session.service';
import type { Session } from '../sessions/session.types';
import { UserEntity } from '../users/user.entity';
import { password } from '../users/user.validation';
import { type LinkPurpose, PasswordLinkEntity } from './password-link.entity';

export const SEND_PASSWORD_LINK = 'sendPasswordLink';

/** Longer than the job queue keeps trying. */
const UNSENT_LIFETIME_MS = 7 * 86_400_000;

/** Longer than queueing takes, so the time of the answer does not tell whether the address is known. */
const RESET_ANSWER_MS = 100;

/** Queues the e-mail in the caller's transaction: it is sent if, and only if, its cause is saved. */
export async function queuePasswordLink(tenant: Tenant, userId: string, purpose: LinkPurpose): Promise<void> {
  const id = newId();
  await tenant
    .table(PasswordLinkEntity)
    .insert({ id, userId, purpose, expiresAt: new Date(Date.now() + UNSENT_LIFETIME_MS) });
  await tenant.audit(purpose === 'RESET' ? 'user.password_reset_requested' : 'user.invited', userId);
  await tenant.enqueue(SEND_PASSWORD_LINK, id);
}

export async function requestPasswordReset(gatehouse: Gatehouse, slug: string, email: string): Promise<void> {
  const answerTime = sleep(RESET_ANSWER_MS);
  const account = await gatehouse.findAccount(slug, email);
  const id = account?.userId;
  if (account && id) {
    await gatehouse.write(account.organizationId, async (tenant) => {
      if (await tenant.table(UserEntity).count({ id, active: true }))
        await queuePasswordLink(tenant, id, 'RESET');
    });
  }
  await answerTime;
}

export async function setPassword(gatehouse: Gatehouse, token: string, chosen: string): Promise<Session> {
  const failure = new Refusal(
    'UNAUTHENTICATED',
    'This link is wrong, used or expired. Ask for a password reset to get a new one.',
  );
  const digest = readToken('link', token.trim());
  if (!digest) throw failure;
  const findLink = async (tenant: Tenant): Promise<PasswordLinkEntity> => {
    const link = await tenant
      .table(PasswordLinkEntity)
      .findOne({ tokenHash: digest.hash, expiresAt: MoreThan(new Date()) });
    if (!link) throw failure;
    return link;
  };

  // A stranger's wrong token must cost neither a hash nor the organization's lock.
  await findLink(gatehouse.tenant(digest.organizationId));
  const passwordHash = await hashPassword(validate(z.object({ password }), { password: chosen }).password);
  return gatehouse.administer(digest.organizationId, async (tenant) => {
    const { userId } = await findLink(tenant);
    await replacePassword(tenant, userId, passwordHash, { byLink: true });
    return startSession(tenant, userId);
  });
}
