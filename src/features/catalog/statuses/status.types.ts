import { ID, ObjectType } from 'type-graphql';
import type { ModuleKey } from '../../../access/deciding/permission';
import { NonNull } from '../../api/decorators';
import { ModuleEnum } from '../modules';

@ObjectType({ simpleResolvers: true, description: 'A stage that the records of one module can be in.' })
export class Status {
  @NonNull(() => ID, "The status's id.")
  id!: string;

  @NonNull(() => ModuleEnum, 'The module that it belongs to.')
  module!: ModuleKey;

  @NonNull(() => String, 'Unique in its module, without regard to case.')
  name!: string;
}
