import { ID, InputType, ObjectType } from 'type-graphql';
import type { ActivityKind } from '../../../access/deciding/activity-rights';
import { connectionOf } from '../../api/connections';
import { describeEnum, NonNull, Nullable } from '../../api/decorators';
import { DateTimeScalar } from '../../api/scalars';

const ActivityKindEnum = describeEnum<ActivityKind>('ActivityKind', 'What an activity is.', {
  NOTE: 'Something to remember.',
  ISSUE: 'A problem, which can be resolved.',
  COMMENT: 'A remark, which can answer another activity.',
});

@ObjectType({
  simpleResolvers: true,
  description: 'A note, issue or comment on a record. Whoever can read the record can read it.',
})
export class Activity {
  @NonNull(() => ID, "The activity's id.") id!: string;
  @NonNull(() => ActivityKindEnum, 'Note, issue or comment.') kind!: ActivityKind;
  @NonNull(() => String, 'Plain text.') body!: string;
  @Nullable(() => DateTimeScalar, 'When it was resolved. Issues only.') resolvedAt!: string | null;
  @NonNull(() => DateTimeScalar, 'When it was added.') createdAt!: string;
  @NonNull(() => DateTimeScalar, 'When it last changed.') updatedAt!: string;
}

export const ActivityConnection = connectionOf('Activity', () => Activity);

@ObjectType({ simpleResolvers: true, description: 'What the caller may do with an activity.' })
export class ActivityPermissions {
  @NonNull(() => Boolean, 'May change its body.') edit!: boolean;
  @NonNull(() => Boolean, 'May delete it.') delete!: boolean;
  @NonNull(() => Boolean, 'May resolve and reopen it. Issues only.') resolve!: boolean;
}

@InputType({ description: 'Conditions on activities. All that are given must hold.' })
export class ActivityFilter {
  @Nullable(() => ActivityKindEnum, 'Of this kind.') kind?: ActivityKind | null;
  @Nullable(() => ID, 'By this user.') authorId?: string | null;
  @Nullable(() => Boolean, 'Resolved or open. Matches only issues.') resolved?: boolean | null;
}

@InputType({ description: 'A new activity.' })
export class AddActivityInput {
  @NonNull(() => ID, 'A record that the caller can read.') recordId!: string;
  @NonNull(() => ActivityKindEnum, 'Note, issue or comment.') kind!: ActivityKind;
  @NonNull(() => String, 'Plain text.') body!: string;
  @Nullable(() => ID, 'For a comment: the activity of the same record that it answers.') parentId?:
    string | null;
}

@InputType({ description: 'Changes to an activity. What is left out stays.' })
export class UpdateActivityInput {
  @Nullable(() => String, 'Plain text.') body?: string | null;
  @Nullable(() => Boolean, 'Resolves or reopens an issue.') resolved?: boolean | null;
}
