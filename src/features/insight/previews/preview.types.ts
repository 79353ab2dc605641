import { Int, ObjectType } from 'type-graphql';
import type { ModuleKey, Right } from '../../../access/deciding/permission';
import { connectionOf } from '../../api/connections';
import { NonNull } from '../../api/decorators';
import { ModuleEnum } from '../../catalog/modules';
import { RoleChange } from '../../roles/role-change.types';
import { RightEnum } from '../explanations/explanation.types';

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
