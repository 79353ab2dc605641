import type { ModuleKey, ModuleTraits } from '../deciding/permission';
import { type Grants, permissionIn, type Role } from '../deciding/role';
import type { RoleTree } from '../deciding/role-tree';
import { rankedSettings } from './settings-of-role';

export interface RoleChange {
  readonly roleName: string;
  readonly module: ModuleKey | null;
  readonly setting: string;
  readonly from: string | null;
  readonly to: string | null;
}

type Reading = Omit<RoleChange, 'roleName'>;

const NOTHING: Grants = { permissions: {}, advanced: [] };

function grantReadings(before: Grants, after: Grants, modules: readonly ModuleTraits[]): Reading[] {
  const ranked = rankedSettings(modules).map((setting) => ({
    module: setting.module,
    setting: setting.name,
    from: setting.valueIn(before),
    to: setting.valueIn(after),
  }));
  const ofModule = ({ key }: ModuleTraits): Reading[] => [
    {
      module: key,
      setting: 'access',
      from: permissionIn(before, key).access,
      to: permissionIn(after, key).access,
    },
    ...ranked.filter(({ module }) => module === key),
  ];
  return [...modules.flatMap(ofModule), ...ranked.filter(({ module }) => module === null)];
}

/** What changes in one role of `after`. A new role lists whatever it grants, each from null. */
export function changesOf(
  role: Role,
  before: RoleTree,
  after: RoleTree,
  modules: readonly ModuleTraits[],
): RoleChange[] {
  const earlier = before.find(role.id);
  if (earlier === role) return [];
  const own = (setting: string, from: string | null = null, to: string | null = null): Reading => ({
    module: null,
    setting,
    from,
    to,
  });
  const moved = (earlier?.parentId ?? null) !== role.parentId;
  return [
    own('name', earlier?.name, role.name),
    own('description', earlier?.description, role.description),
    ...(moved ? [own('parent', before.parentOf(role.id)?.name, after.parentOf(role.id)?.name)] : []),
    ...grantReadings(earlier ?? NOTHING, role, modules),
  ]
    .filter(({ setting, from, to }) => from !== to || setting === 'parent')
    .map((reading) => ({ roleName: role.name, ...reading, from: earlier ? reading.from : null }));
}

/** Parents come before their children. */
export const diffRoles = (
  before: RoleTree,
  after: RoleTree,
  modules: readonly ModuleTraits[],
): RoleChange[] => after.descendantsOf(null).flatMap((role) => changesOf(role, before, after, modules));
