import {
  allSwitches,
  type Level,
  type ModulePermission,
  type ModuleTraits,
  PRIVATE_RIGHTS,
} from './permission';
import { ADVANCED_PERMISSIONS, type AdvancedPermission, type BuiltInRole, type Grants } from './role';

const ADVANCED: Record<BuiltInRole, readonly AdvancedPermission[]> = {
  ADMINISTRATOR: ADVANCED_PERMISSIONS,
  MANAGER: ['CONFIGURE_DICTIONARIES', 'CONFIGURE_CLAUSES', 'CONFIGURE_SALES', 'CONFIGURE_EMAIL'],
  DEFAULT_USER: [],
};

function factoryPermission(role: BuiltInRole, module: ModuleTraits): ModulePermission {
  const rest = { ...allSwitches(module.hasTeam && role !== 'DEFAULT_USER'), fields: {} };
  if (module.startsPrivate && role !== 'ADMINISTRATOR')
    return { access: 'PRIVATE', ...PRIVATE_RIGHTS, ...rest };
  const change: Level = role === 'DEFAULT_USER' ? 'OWNER' : 'ORGANIZATION';
  return { access: 'PUBLIC', create: true, read: 'ORGANIZATION', edit: change, delete: change, ...rest };
}

export function factorySettings(role: BuiltInRole, modules: readonly ModuleTraits[]): Grants {
  return {
    permissions: Object.fromEntries(modules.map((module) => [module.key, factoryPermission(role, module)])),
    advanced: ADVANCED[role],
  };
}
