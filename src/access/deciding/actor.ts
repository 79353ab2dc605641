import { forbidden } from '../refusal';
import type { AccessModel } from './access-model';
import type { Member } from './member';
import {
  type FieldAccess,
  fieldAccessIn,
  type ModuleKey,
  type ModulePermission,
  type Right,
} from './permission';
import { type AdvancedPermission, isAdministratorRole, permissionIn, type Role } from './role';
import { decide, type Ownership, resolveScope, type Scope } from './scope';

export interface OwnedRecord extends Ownership {
  readonly module: ModuleKey;
}

/** One user under one access model: answers what they may do. */
export class Actor {
  readonly id: string;
  readonly role: Role;
  readonly isAdministrator: boolean;
  private readonly scopes: Partial<Record<ModuleKey, Partial<Record<Right, Scope>>>> = {};
  private readonly hidden: Partial<Record<ModuleKey, string[]>> = {};

  constructor(
    readonly model: AccessModel,
    readonly member: Member,
  ) {
    const role = model.roles.find(member.roleId);
    if (!role) throw new Error(`Expected the role ${member.roleId} in the access model`);
    this.id = member.id;
    this.role = role;
    this.isAdministrator = isAdministratorRole(role);
  }

  permission(module: ModuleKey): ModulePermission {
    return permissionIn(this.role, module);
  }

  scope(module: ModuleKey, right: Right): Scope {
    return ((this.scopes[module] ??= {})[right] ??= resolveScope(
      this.model,
      this.member,
      this.role,
      module,
      right,
    ));
  }

  isOpen(module: ModuleKey): boolean {
    return this.member.active && this.permission(module).read !== 'NONE';
  }

  may(right: Right, record: OwnedRecord): boolean {
    return decide(this.scope(record.module, right), record).allowed;
  }

  managesTeamIn(module: ModuleKey): boolean {
    return !this.model.module(module).hasTeam || this.permission(module).manageTeam;
  }

  mayAssign(record: OwnedRecord): boolean {
    return this.may('edit', record) && this.managesTeamIn(record.module);
  }

  fieldAccess(module: ModuleKey, field: string): FieldAccess {
    return fieldAccessIn(this.permission(module), field);
  }

  sees(module: ModuleKey, field: string): boolean {
    return this.fieldAccess(module, field) !== 'HIDDEN';
  }

  fieldsWith(access: FieldAccess, module: ModuleKey): string[] {
    return this.model
      .module(module)
      .restrictable.filter((field) => this.fieldAccess(module, field) === access);
  }

  hiddenFields(module: ModuleKey): string[] {
    return (this.hidden[module] ??= this.fieldsWith('HIDDEN', module));
  }

  holds(permission: AdvancedPermission): boolean {
    return this.role.advanced.includes(permission);
  }

  managesUsersOf(roleId: string | null): boolean {
    if (this.isAdministrator) return true;
    return (
      roleId !== null &&
      this.holds('MANAGE_SUBORDINATE_USERS') &&
      this.model.roles.isBelow(roleId, this.role.id)
    );
  }

  seesRateOf(user: { id: string; roleId: string | null }): boolean {
    return user.id === this.id || this.managesUsersOf(user.roleId);
  }

  seesGrantsOf(roleId: string): boolean {
    return roleId === this.role.id || this.managesUsersOf(roleId);
  }

  seesSalesSettings(): boolean {
    return this.model.modules.some((module) => module.isSales && this.isOpen(module.key));
  }

  mayTransferTo(userId: string): boolean {
    return this.isAdministrator || userId === this.id || this.model.subordinatesOf(this.role.id).has(userId);
  }

  requireAdministrator(): void {
    if (!this.isAdministrator) throw forbidden('Only an administrator may do this.');
  }

  requireAdvanced(permission: AdvancedPermission, hint = ''): void {
    if (!this.holds(permission))
      throw forbidden(`This needs the ${permission} permission, which your role lacks. ${hint}`.trim());
  }

  requireOpen(module: ModuleKey): void {
    if (!this.isOpen(module))
      throw forbidden(`${module} is closed to your role. An administrator can open it.`);
  }

  requireCreate(module: ModuleKey): void {
    if (!this.permission(module).create) throw forbidden(`Your role lacks the create right in ${module}.`);
  }

  /** Everything that creating a record with these fields and this team needs. */
  requireCreation(
    module: ModuleKey,
    fields: Iterable<string>,
    team: Record<'assigneeIds' | 'clientIds', readonly string[]>,
  ): void {
    this.requireCreate(module);
    this.requireWritable(module, fields);
    if (team.clientIds.length > 0 || team.assigneeIds.some((id) => id !== this.id))
      this.requireTeamManagement(module);
  }

  require(right: Right, record: OwnedRecord): void {
    const { allowed, reason } = decide(this.scope(record.module, right), record);
    if (allowed) return;
    throw forbidden(
      reason === 'NOT_CREATOR'
        ? 'You did not create this record, and your role lacks the archiveAssigned switch.'
        : `Your role's ${right} right does not reach this record.`,
    );
  }

  requireTeamManagement(module: ModuleKey): void {
    if (this.managesTeamIn(module)) return;
    throw forbidden(
      `Choosing assignees or clients in ${module} needs the manageTeam switch, which your role lacks.`,
    );
  }

  requireAssigning(record: OwnedRecord): void {
    this.require('edit', record);
    this.requireTeamManagement(record.module);
  }

  requireWritable(module: ModuleKey, named: Iterable<string>): void {
    const fields = [...new Set(named)].filter((field) => this.fieldAccess(module, field) !== 'WRITE');
    if (fields.length === 0) return;
    throw forbidden(`Your role may not change these fields: ${fields.join(', ')}. Leave them out.`, {
      fields,
    });
  }

  requireVisible(module: ModuleKey, named: Iterable<string>): void {
    const fields = [...new Set(named)].filter((field) => !this.sees(module, field));
    if (fields.length === 0) return;
    throw forbidden(
      `You cannot filter, sort or group by fields hidden from your role: ${fields.join(', ')}.`,
      {
        fields,
      },
    );
  }
}
