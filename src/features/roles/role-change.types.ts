import { ObjectType } from 'type-graphql';
import type { ModuleKey } from '../../access/deciding/permission';
import { NonNull, Nullable } from '../api/decorators';
import { ModuleEnum } from '../catalog/modules';

@ObjectType({ description: 'One setting of one role that changes.' })
export class RoleChange {
  @NonNull(() => String, "The role's name after the change.") roleName!: string;
  @Nullable(() => ModuleEnum, 'Null for a setting of the whole role.') module!: ModuleKey | null;
  @NonNull(() => String, 'Such as `read`, `fields.salary`, `advanced.CONFIGURE_SALES` or `parent`.')
  setting!: string;
  @Nullable(() => String, 'The value before. Null if there was none, as for a new role.') from!:
    string | null;
  @Nullable(() => String, 'The value after.') to!: string | null;
}
