import type { Actor, OwnedRecord } from '../deciding/actor';
import { type Level, LEVELS, type Right } from '../deciding/permission';
import { permissionIn } from '../deciding/role';
import { decide, resolveScope } from '../deciding/scope';
import { violationsOf } from './ceiling';
import type { PermissionPatch } from './permission-patch';
import { patchRole } from './role-change';

/** The smallest changes that would turn a denial into a grant. */
export interface Remedy {
  /** Assigning the user to the record would do. */
  readonly assign: boolean;
  /** The least change to their role that would do, if one is needed. */
  readonly setting?: 'archiveAssigned' | Level;
  /** That level can be chosen only once the module's access is PUBLIC. */
  readonly needsPublic: boolean;
  /** The parent role would have to be raised as well. Never said to someone who may not see its permissions. */
  readonly exceedsParent: boolean;
}

/** Found by trying each change on the real scope resolver, as if the user were active. */
export function findRemedy(
  { model, member, role }: Actor,
  right: Right,
  record: OwnedRecord,
  asker: Actor,
): Remedy {
  const { module } = record;
  const allows = (tried: typeof role, ownership = record): boolean =>
    decide(resolveScope(model, { ...member, active: true }, tried, module, right), ownership).allowed;
  if (allows(role)) return { assign: false, needsPublic: false, exceedsParent: false };
  const assign = allows(role, { ...record, assigneeIds: [...record.assigneeIds, member.id] });

  const changes: [Remedy['setting'], PermissionPatch][] = LEVELS.slice(1).map((level) => [
    level,
    { module, access: 'PUBLIC', [right]: level },
  ]);
  if (model.module(module).hasTeam) changes.unshift(['archiveAssigned', { module, archiveAssigned: true }]);
  const parent = model.roles.parentOf(role.id);
  for (const [setting, patch] of changes) {
    const changed = patchRole(role, { permissions: [patch] }, model.modules);
    if (!allows(changed)) continue;
    return {
      assign,
      setting,
      needsPublic: permissionIn(changed, module).access !== permissionIn(role, module).access,
      exceedsParent:
        parent !== undefined &&
        asker.seesGrantsOf(parent.id) &&
        violationsOf(changed, parent, model.modules).length > 0,
    };
  }
  throw new Error('Expected the level ORGANIZATION to reach every record');
}
