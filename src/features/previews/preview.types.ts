import { Int, ObjectType } from 'type-graphql';
import type { ModuleKey, Right } from '../../access/permission';
import { connectionOf } from '../api/connections';
import { NonNull, Nullable } from '../api/decorators';
import { RightEnum } from '../explanations/explanation.types';
import { ModuleEnum } from '../records/modules';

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

@ObjectType({
  description: 'How many records one user gains and loses for one right. Rows of two zeros are left out.',
})
export class AccessImpact {
  @NonNull(() => ModuleEnum, "The records' module.") module!: ModuleKey;
  @NonNull(() => RightEnum, 'The right that is gained or lost.') right!: Right;
  @NonNull(() => Int, 'Records that it would newly reach, archived ones included.') gained!: number;
  @NonNull(() => Int, 'Records that it would no longer reach, archived ones included.') lost!: number;
}

export const AccessImpactConnection = connectionOf('AccessImpact', () => AccessImpact);

@ObjectType({ description: 'What a change to a role would do.' })
export class RoleChangePreview {
  @NonNull(() => [RoleChange], 'The settings that would change, those of capped roles included.')
  changes!: RoleChange[];
}
