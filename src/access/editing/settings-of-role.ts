import {
  FIELD_ACCESSES,
  fieldAccessIn,
  LEVELS,
  type ModuleKey,
  type ModuleTraits,
  RIGHTS,
  SWITCHES,
} from '../deciding/permission';
import { ADVANCED_PERMISSIONS, type Grants, permissionIn } from '../deciding/role';

/** One thing that a role can hold more or less of, named as errors and previews name it. */
export interface Setting {
  readonly module: ModuleKey | null;
  readonly name: string;
  /** Its possible values, weakest first. */
  readonly scale: readonly string[];
  valueIn(grants: Grants): string;
}

const OFF_ON = ['false', 'true'];

function settingsOfModule({ key, hasTeam, restrictable }: ModuleTraits): Setting[] {
  const plain = (
    name: (typeof RIGHTS | typeof SWITCHES)[number] | 'create',
    scale: readonly string[],
  ): Setting => ({
    module: key,
    name,
    scale,
    valueIn: (grants) => String(permissionIn(grants, key)[name]),
  });
  return [
    plain('create', OFF_ON),
    ...RIGHTS.map((right) => plain(right, LEVELS)),
    ...(hasTeam ? SWITCHES.map((name) => plain(name, OFF_ON)) : []),
    ...restrictable.map((field) => ({
      module: key,
      name: `fields.${field}`,
      scale: FIELD_ACCESSES,
      valueIn: (grants: Grants) => fieldAccessIn(permissionIn(grants, key), field),
    })),
  ];
}

/** Leaves out `access`, which is only a way to choose the rights. */
export function rankedSettings(modules: readonly ModuleTraits[]): Setting[] {
  return [
    ...modules.flatMap(settingsOfModule),
    ...ADVANCED_PERMISSIONS.map((permission) => ({
      module: null,
      name: `advanced.${permission}`,
      scale: OFF_ON,
      valueIn: (grants: Grants) => String(grants.advanced.includes(permission)),
    })),
  ];
}
