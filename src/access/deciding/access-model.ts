import { Refusal } from '../refusal';
import { type CustomField, customName } from './custom-fields';
import { withSuspensions } from './integration-rights';
import type { Member } from './member';
import type { ModuleKey, ModuleTraits } from './permission';
import { isAdministratorRole } from './role';
import type { RoleTree } from './role-tree';

export interface WebhookTarget {
  readonly id: string;
  readonly integrationId: string;
  readonly modules: readonly ModuleKey[];
  readonly paused: boolean;
}

/** No part of access, but needed by every list, and versioned with the rest. */
export interface Locale {
  readonly language: string;
  readonly timeZone: string | null;
}

export interface StoredFacts {
  readonly locale: Locale;
  readonly members: readonly Member[];
  readonly customFields: readonly CustomField[];
  readonly webhooks: readonly WebhookTarget[];
}

export const NOBODY: ReadonlySet<string> = new Set();

/** Everything that decides access in one organization, at one moment. Immutable, so requests share it. */
export class AccessModel {
  /** With the organization's custom fields among those that can be restricted. */
  readonly modules: readonly ModuleTraits[];
  readonly members: readonly Member[];
  readonly webhooks: readonly WebhookTarget[];
  private readonly customFieldsByModule = new Map<ModuleKey, readonly CustomField[]>();
  private readonly membersById = new Map<string, Member>();
  private readonly membersByRole = new Map<string, Set<string>>();
  private readonly subordinatesByRole = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly builtInModules: readonly ModuleTraits[],
    readonly roles: RoleTree,
    private readonly facts: StoredFacts,
  ) {
    this.members = withSuspensions(roles, facts.members);
    this.webhooks = facts.webhooks;
    this.modules = builtInModules.map((module) => {
      const own = facts.customFields.filter((field) => field.module === module.key);
      this.customFieldsByModule.set(module.key, own);
      return { ...module, restrictable: [...module.restrictable, ...own.map(({ key }) => customName(key))] };
    });
    for (const member of this.members) {
      this.membersById.set(member.id, member);
      const colleagues = this.membersByRole.get(member.roleId) ?? new Set();
      this.membersByRole.set(member.roleId, colleagues.add(member.id));
    }
  }

  get locale(): Locale {
    return this.facts.locale;
  }

  withRoles(roles: RoleTree): AccessModel {
    return new AccessModel(this.builtInModules, roles, this.facts);
  }

  module(key: ModuleKey): ModuleTraits {
    const module = this.modules.find((candidate) => candidate.key === key);
    if (!module) throw new Error(`Expected a known module, received ${key}`);
    return module;
  }

  customFieldsOf(module: ModuleKey): readonly CustomField[] {
    return this.customFieldsByModule.get(module) ?? [];
  }

  member(id: string): Member | undefined {
    return this.membersById.get(id);
  }

  membersOf(roleId: string): ReadonlySet<string> {
    return this.membersByRole.get(roleId) ?? NOBODY;
  }

  /** The users of all roles below, at any depth. */
  subordinatesOf(roleId: string): ReadonlySet<string> {
    let subordinates = this.subordinatesByRole.get(roleId);
    if (!subordinates) {
      subordinates = new Set(this.roles.descendantsOf(roleId).flatMap(({ id }) => [...this.membersOf(id)]));
      this.subordinatesByRole.set(roleId, subordinates);
    }
    return subordinates;
  }

  /** Call it before anything that would end this user's standing as an administrator. */
  requireAnotherAdministrator(userId: string): void {
    const roleId = this.roles.all.find(isAdministratorRole)?.id;
    const able = this.members.filter(
      (member) => member.roleId === roleId && member.active && member.hasPassword,
    );
    if (able.length !== 1 || able[0]?.id !== userId) return;
    throw new Refusal(
      'LAST_ADMINISTRATOR',
      'This is the last administrator who can sign in. Make someone else an administrator first.',
    );
  }
}
