import { ID, ObjectType } from 'type-graphql';
import type { ModuleKey } from '../../../access/deciding/permission';
import type { RecordEventKind } from '../../../access/deciding/record-events';
import type { RecordRow } from '../../../store/records/record-row';
import { describeEnum, NonNull, Nullable } from '../../api/decorators';
import { ModuleEnum } from '../../catalog/modules';
import { BusinessRecord } from '../../records/record.types';

export const RecordEventKindEnum = describeEnum<RecordEventKind>(
  'RecordEventKind',
  'How a change looks to one reader.',
  {
    CREATED: 'The record is new, or came into reach.',
    UPDATED: 'Its fields, team or archive state changed.',
    DELETED: 'It is gone, or left reach.',
  },
);

@ObjectType({
  description: 'To a listener, a record that comes into reach is CREATED, and one that leaves it is DELETED.',
})
export class RecordEvent {
  @NonNull(() => RecordEventKindEnum, 'What happened.') kind!: RecordEventKind;
  @NonNull(() => ModuleEnum, "The record's module.") module!: ModuleKey;
  @NonNull(() => ID, "The record's id.") recordId!: string;
  @Nullable(() => BusinessRecord, 'The record as it is now. Null for DELETED.') record!:
    RecordRow | undefined;
}
