import type { Member } from './member';
import { isAdministratorRole } from './role';
import type { RoleTree } from './role-tree';

/** Whether this member could, at present, create an integration in that role. */
export function mayIssueKey(roles: RoleTree, issuer: Member | undefined, roleId: string): boolean {
  const own = roles.find(issuer?.roleId);
  if (!own || !issuer?.active || issuer.kind !== 'HUMAN') return false;
  if (isAdministratorRole(own)) return true;
  return own.advanced.includes('MANAGE_INTEGRATIONS') && (roleId === own.id || roles.isBelow(roleId, own.id));
}

/** An integration is active only while its issuer could still create it. Worked out, so it cannot go stale. */
export function withSuspensions(roles: RoleTree, members: readonly Member[]): Member[] {
  const byId = new Map(members.map((member) => [member.id, member]));
  return members.map((member) =>
    member.kind === 'INTEGRATION'
      ? { ...member, active: mayIssueKey(roles, byId.get(member.issuerId ?? ''), member.roleId) }
      : member,
  );
}
