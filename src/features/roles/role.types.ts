import { ArgsType, ID, InputType, ObjectType } from 'type-graphql';
import {
  type FieldAccess,
  fieldAccessIn,
  type Level,
  type ModuleAccess,
  type ModuleKey,
  type ModuleTraits,
} from '../../access/deciding/permission';
import {
  type AdvancedPermission,
  type BuiltInRole,
  type Grants,
  permissionIn,
} from '../../access/deciding/role';
import { NonNull, Nullable } from '../api/decorators';
import { ModuleEnum } from '../catalog/modules';
import {
  AccessLevelEnum,
  AdvancedPermissionEnum,
  BuiltInRoleEnum,
  FieldAccessEnum,
  ModuleAccessEnum,
} from './role.enums';

const ABOUT = {
  access: 'Under NONE and PRIVATE the rights are implied.',
  create: 'May create records.',
  read: 'Which records can be read. NONE closes the module.',
  edit: 'Which records can have their fields, status and assignees changed.',
  delete: 'Which records can be deleted, archived and unarchived.',
  viewOthersTimesheets: "Projects and HR profiles: may see other people's time entries.",
  manageTeam: 'Projects and HR profiles: may change assignees and clients.',
  archiveAssigned:
    'Projects and HR profiles: may archive and delete records that one is assigned to but did not create.',
};

@ObjectType({ description: "A role's access to one field." })
@InputType('FieldPermissionInput', { description: 'The access that a role should have to one field.' })
class FieldPermission {
  @NonNull(() => String, "The field's name in output, such as `contact`, or `custom.<key>`.")
  field!: string;

  @NonNull(() => FieldAccessEnum, 'What the role may do with it.')
  access!: FieldAccess;
}

@ObjectType('ModulePermission', { description: 'What a role holds for one module.' })
export class ModulePermissionType {
  @NonNull(() => ModuleEnum, 'The module.') module!: ModuleKey;
  @NonNull(() => ModuleAccessEnum, ABOUT.access) access!: ModuleAccess;
  @NonNull(() => Boolean, ABOUT.create) create!: boolean;
  @NonNull(() => AccessLevelEnum, ABOUT.read) read!: Level;
  @NonNull(() => AccessLevelEnum, ABOUT.edit) edit!: Level;
  @NonNull(() => AccessLevelEnum, ABOUT.delete) delete!: Level;
  @NonNull(() => Boolean, ABOUT.viewOthersTimesheets) viewOthersTimesheets!: boolean;
  @NonNull(() => Boolean, ABOUT.manageTeam) manageTeam!: boolean;
  @NonNull(() => Boolean, ABOUT.archiveAssigned) archiveAssigned!: boolean;

  @NonNull(() => [FieldPermission], 'Every field of the module that can be restricted.')
  fields!: FieldPermission[];
}

export function listPermissions(grants: Grants, modules: readonly ModuleTraits[]): ModulePermissionType[] {
  return modules.map(({ key, restrictable }) => {
    const permission = permissionIn(grants, key);
    const fields = restrictable.map((field) => ({ field, access: fieldAccessIn(permission, field) }));
    return { ...permission, module: key, fields };
  });
}

@ObjectType('Role', {
  description: 'A set of rights, and a place in the hierarchy. A role never exceeds its parent.',
})
export class RoleType {
  @NonNull(() => ID, "The role's id.")
  id!: string;

  @NonNull(() => String, 'Unique in the organization, without regard to case.')
  name!: string;

  @Nullable(() => String, 'What the role is for.')
  description!: string | null;

  @Nullable(() => BuiltInRoleEnum, 'Null for a role that the organization made.')
  builtIn!: BuiltInRole | null;
}

@InputType({ description: "A patch to a role's rights in one module. What is left out stays." })
class ModulePermissionInput {
  @NonNull(() => ModuleEnum, 'The module.') module!: ModuleKey;
  @Nullable(() => ModuleAccessEnum, ABOUT.access) access?: ModuleAccess | null;
  @Nullable(() => Boolean, ABOUT.create) create?: boolean | null;
  @Nullable(() => AccessLevelEnum, ABOUT.read) read?: Level | null;
  @Nullable(() => AccessLevelEnum, ABOUT.edit) edit?: Level | null;
  @Nullable(() => AccessLevelEnum, ABOUT.delete) delete?: Level | null;
  @Nullable(() => Boolean, ABOUT.viewOthersTimesheets) viewOthersTimesheets?: boolean | null;
  @Nullable(() => Boolean, ABOUT.manageTeam) manageTeam?: boolean | null;
  @Nullable(() => Boolean, ABOUT.archiveAssigned) archiveAssigned?: boolean | null;

  @Nullable(() => [FieldPermission], 'The fields whose access changes.')
  fields?: FieldPermission[] | null;
}

@InputType()
abstract class RoleSettingsInput {
  @Nullable(() => String, 'What the role is for.')
  description?: string | null;

  @Nullable(() => ID, 'The role above it. Null means none.')
  parentId?: string | null;

  @Nullable(() => [ModulePermissionInput], 'A patch, module by module.')
  permissions?: ModulePermissionInput[] | null;

  @Nullable(() => [AdvancedPermissionEnum], 'Replaces the list.')
  advancedPermissions?: AdvancedPermission[] | null;
}

@InputType({ description: 'A new role. It starts from `roleTemplate`, to which this is applied as a patch.' })
export class CreateRoleInput extends RoleSettingsInput {
  @NonNull(() => String, 'Unique in the organization, without regard to case.')
  name!: string;
}

@InputType({ description: 'Changes to a role. What is left out stays.' })
export class UpdateRoleInput extends RoleSettingsInput {
  @Nullable(() => String, 'Unique in the organization, without regard to case.')
  name?: string | null;
}

@ArgsType()
export class UpdateRoleArgs {
  @NonNull(() => ID, 'The role to change.')
  id!: string;

  @NonNull(() => UpdateRoleInput, 'The changes.')
  input!: UpdateRoleInput;

  @Nullable(() => Boolean, 'Cap the roles below where they would exceed this one, in place of refusing.')
  cascade?: boolean | null;
}
