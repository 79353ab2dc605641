import { type AccessModel, NOBODY } from './access-model';
import type { Member } from './member';
import type { ModuleKey, Right } from './permission';
import { isAdministratorRole, permissionIn, type Role } from './role';

/** The users through whom a right arrives. A circle that the level does not include is empty. */
export interface Circles {
  readonly self: string;
  readonly subordinates: ReadonlySet<string>;
  readonly sameRole: ReadonlySet<string>;
}

export interface OwnersScope extends Circles {
  readonly kind: 'owners';
  /** Being an assignee does not count. */
  readonly creatorOnly: boolean;
}

/** The records that one right reaches. SQL filters, single checks, flags and explanations all read this. */
export type Scope =
  | { readonly kind: 'nothing'; readonly reason: 'INACTIVE' | 'MODULE_CLOSED' | 'RIGHT_NOT_GRANTED' }
  | (Circles & { readonly kind: 'everything'; readonly asAdministrator: boolean })
  | OwnersScope;

export interface Ownership {
  readonly createdById: string;
  readonly assigneeIds: readonly string[];
}

/** Who has which role. */
export type Staffing = Pick<AccessModel, 'module' | 'membersOf' | 'subordinatesOf'>;

export function resolveScope(
  model: Staffing,
  member: Member,
  role: Role,
  module: ModuleKey,
  right: Right,
): Scope {
  const permission = permissionIn(role, module);
  const level = permission[right];
  if (!member.active) return { kind: 'nothing', reason: 'INACTIVE' };
  if (permission.read === 'NONE') return { kind: 'nothing', reason: 'MODULE_CLOSED' };
  if (level === 'NONE') return { kind: 'nothing', reason: 'RIGHT_NOT_GRANTED' };

  const circles: Circles = {
    self: member.id,
    subordinates: level !== 'OWNER' || right === 'read' ? model.subordinatesOf(role.id) : NOBODY,
    sameRole: level !== 'OWNER' ? model.membersOf(role.id) : NOBODY,
  };
  if (level === 'ORGANIZATION') {
    return { kind: 'everything', asAdministrator: isAdministratorRole(role), ...circles };
  }
  const creatorOnly = right === 'delete' && model.module(module).hasTeam && !permission.archiveAssigned;
  return { kind: 'owners', creatorOnly, ...circles };
}

const sameUsers = (a: ReadonlySet<string>, b: ReadonlySet<string>): boolean =>
  a.size === b.size && [...a].every((id) => b.has(id));

/** For two scopes of one user. */
export function reachSameRecords(a: Scope, b: Scope): boolean {
  if (a.kind !== 'owners' || b.kind !== 'owners') return a.kind === b.kind;
  return (
    a.creatorOnly === b.creatorOnly &&
    sameUsers(a.subordinates, b.subordinates) &&
    sameUsers(a.sameRole, b.sameRole)
  );
}

/** Where several fit, the earliest is given. */
export type AccessReason =
  | 'ADMINISTRATOR'
  | 'CREATOR'
  | 'ASSIGNEE'
  | 'SUBORDINATE'
  | 'SAME_ROLE'
  | 'ORGANIZATION'
  | 'INACTIVE'
  | 'MODULE_CLOSED'
  | 'RIGHT_NOT_GRANTED'
  | 'NOT_CREATOR'
  | 'OUT_OF_REACH';

export interface Decision {
  readonly allowed: boolean;
  readonly reason: AccessReason;
  /** The owner through whom the right arrives. */
  readonly viaId?: string;
}

export function decide(scope: Scope, { createdById, assigneeIds }: Ownership): Decision {
  if (scope.kind === 'nothing') return { allowed: false, reason: scope.reason };
  if (scope.kind === 'everything' && scope.asAdministrator) return { allowed: true, reason: 'ADMINISTRATOR' };
  if (createdById === scope.self) return { allowed: true, reason: 'CREATOR', viaId: scope.self };

  const creatorOnly = scope.kind === 'owners' && scope.creatorOnly;
  const assigned = assigneeIds.includes(scope.self);
  if (assigned && !creatorOnly) return { allowed: true, reason: 'ASSIGNEE', viaId: scope.self };

  const owners = creatorOnly ? [createdById] : [createdById, ...assigneeIds];
  const subordinate = owners.find((id) => scope.subordinates.has(id));
  if (subordinate) return { allowed: true, reason: 'SUBORDINATE', viaId: subordinate };
  const colleague = owners.find((id) => scope.sameRole.has(id));
  if (colleague) return { allowed: true, reason: 'SAME_ROLE', viaId: colleague };

  if (scope.kind === 'everything') return { allowed: true, reason: 'ORGANIZATION' };
  return { allowed: false, reason: assigned ? 'NOT_CREATOR' : 'OUT_OF_REACH' };
}
