import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { UserRow } from '../../database/people';
import type { RecordRow } from '../../database/records/record-row';
import type { Context } from '../api/context';
import { StatusEntity } from '../statuses/status.entity';
import { Status } from '../statuses/status.types';
import { User } from '../users/user.types';
import { BusinessRecord, RecordPermissions } from './record.types';
import { reportedValue } from './redaction';

@Resolver(() => BusinessRecord)
export class RecordFieldsResolver {
  @FieldResolver(() => String, { nullable: true, description: 'Free text about the record.' })
  description(@Root() record: RecordRow, @Ctx() context: Context): string | null {
    return reportedValue(context, record, 'description');
  }

  @FieldResolver(() => Status, { nullable: true, description: 'The stage that it is in.' })
  status(@Root() record: RecordRow, @Ctx() context: Context): Promise<Status | undefined> {
    return context.store.load(StatusEntity, reportedValue(context, record, 'status', 'statusId'));
  }

  @FieldResolver(() => User, { description: 'Its creator, who is one of its owners.' })
  createdBy(@Root() record: RecordRow, @Ctx() { store }: Context): object {
    return record.createdBy ?? store.people.load(record.createdById);
  }

  @FieldResolver(() => [User], { description: 'Its other owners, in the order in which they were assigned.' })
  assignees(@Root() record: RecordRow, @Ctx() { store }: Context): Promise<(UserRow | undefined)[]> {
    return Promise.all(record.assigneeIds.map((id) => store.people.load(id)));
  }

  @FieldResolver(() => RecordPermissions, { description: 'What the caller may do with it.' })
  permissions(@Root() record: RecordRow, @Ctx() { store: { actor } }: Context): RecordPermissions {
    return {
      edit: actor.may('edit', record),
      delete: actor.may('delete', record),
      assign: actor.mayAssign(record),
      hiddenFields: actor.hiddenFields(record.module),
      readOnlyFields: actor.fieldsWith('READ', record.module),
    };
  }
}
