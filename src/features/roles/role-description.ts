import {
  fieldAccessIn,
  type ModulePermission,
  type ModuleTraits,
  restrictionsOf,
} from '../../access/deciding/permission';
import { permissionIn, type Role } from '../../access/deciding/role';
import type { RoleTree } from '../../access/deciding/role-tree';

function describePermission({ hasTeam, restrictable }: ModuleTraits, permission: ModulePermission): object {
  const { access, create, read, edit, viewOthersTimesheets, manageTeam, archiveAssigned } = permission;
  const fields = restrictionsOf(
    restrictable.toSorted().map((field) => [field, fieldAccessIn(permission, field)]),
  );
  return {
    access,
    ...(access === 'PUBLIC' && { create, read, edit, delete: permission.delete }),
    ...(hasTeam && read !== 'NONE' && { viewOthersTimesheets, manageTeam }),
    ...(hasTeam && access === 'PRIVATE' && { archiveAssigned }),
    ...(Object.keys(fields).length > 0 && { fields }),
  };
}

/** A role as the roles file and the audit log show it: no ids, and nothing that the rest implies. */
export function describeRole(role: Role, tree: RoleTree, modules: readonly ModuleTraits[]): object {
  return {
    name: role.name,
    builtIn: role.builtIn ?? undefined,
    description: role.description ?? undefined,
    parent: tree.parentOf(role.id)?.name,
    permissions: Object.fromEntries(
      modules.map((module) => [module.key, describePermission(module, permissionIn(role, module.key))]),
    ),
    advancedPermissions: [...role.advanced],
  };
}
