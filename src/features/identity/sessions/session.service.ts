import { Not } from 'typeorm';
import { z } from 'zod';
import { forbidden, notFound, Refusal } from '../../../access/refusal';
import { issueToken } from '../../../store/admission/tokens';
import type { Gatehouse } from '../../../store/gatehouse';
import type { ScopedStore } from '../../../store/scoped-store';
import type { Tenant } from '../../../store/tenancy/tenant';
import { validate } from '../../api/validation';
import { PasswordLinkEntity } from '../password-links/password-link.entity';
import { UserEntity } from '../users/user.entity';
import { password } from '../users/user.validation';
import { accountName, checkGuess } from './guess-limit';
import { hashPassword } from './passwords';
import { SessionEntity } from './session.entity';
import type { LogInInput, Session } from './session.types';

const SESSION_DAYS = 14;

export async function startSession(tenant: Tenant, userId: string): Promise<Session> {
  const { token, hash } = issueToken('session', tenant.organizationId);
  const expiresAt = new Date(Date.now() + SESSION_DAYS * 86_400_000);
  await tenant.table(SessionEntity).insert({ tokenHash: hash, userId, expiresAt });
  await tenant.audit('user.signed_in', userId, {}, userId);
  return { token, expiresAt };
}

/** Ends the user's sign-ins, and the e-mailed links that would let someone start one. */
export async function endSessions(tenant: Tenant, userId: string, except?: Buffer): Promise<void> {
  await tenant.table(SessionEntity).delete({ userId, ...(except && { tokenHash: Not(except) }) });
  await tenant.table(PasswordLinkEntity).delete({ userId });
}

export async function replacePassword(
  tenant: Tenant,
  id: string,
  passwordHash: string,
  { keptSession, byLink }: { keptSession?: Buffer; byLink?: boolean },
): Promise<void> {
  await tenant.table(UserEntity).update({ id }, { passwordHash });
  await endSessions(tenant, id, keptSession);
  await tenant.audit('user.password_changed', id, {}, byLink ? id : undefined);
}

export async function logIn(gatehouse: Gatehouse, input: LogInInput): Promise<Session> {
  const { organizationSlug: slug, email } = input;
  const account = await gatehouse.findAccount(slug, email);
  const { userId, passwordHash } = account ?? {};
  const failure = new Refusal('UNAUTHENTICATED', 'The organization, e-mail address or password is wrong.');

  const matches = await checkGuess(
    gatehouse.counters,
    accountName(slug, email),
    passwordHash,
    input.password,
  );
  if (!matches || !account || !userId || !passwordHash) {
    // The address is not kept: people type their password into that field too.
    if (account) await gatehouse.tenant(account.organizationId).audit('user.sign_in_failed', account.userId);
    throw failure;
  }

  return gatehouse.write(account.organizationId, async (tenant) => {
    // The password may have changed, or the user been deactivated, while the hash was being checked.
    const unchanged = await tenant.table(UserEntity).count({ id: userId, passwordHash, active: true });
    if (!unchanged) throw failure;
    return startSession(tenant, userId);
  });
}

export async function logOut(store: ScopedStore): Promise<void> {
  const tokenHash = store.sessionHash;
  if (!tokenHash) throw forbidden('An API key cannot sign out. Rotate it, or revoke its integration.');
  await store.write(async (transaction) => {
    await transaction.table(SessionEntity).delete({ tokenHash });
    await transaction.announceEndedSession();
    await transaction.audit('user.signed_out', transaction.actor.id);
  });
}

export async function changePassword(
  gatehouse: Gatehouse,
  store: ScopedStore,
  current: string,
  next: string,
): Promise<void> {
  const { id, member } = store.actor;
  if (member.kind !== 'HUMAN') throw notFound('user');
  const user = await store.table(UserEntity).findById(id);
  if (!(await checkGuess(gatehouse.counters, id, user?.passwordHash, current))) {
    throw forbidden('The current password is wrong.');
  }
  const { newPassword } = validate(z.object({ newPassword: password }), { newPassword: next });
  const passwordHash = await hashPassword(newPassword);
  await store.administer((transaction) =>
    replacePassword(transaction, id, passwordHash, { keptSession: store.sessionHash }),
  );
}
