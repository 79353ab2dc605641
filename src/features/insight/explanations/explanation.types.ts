import { ObjectType } from 'type-graphql';
import type { Actor } from '../../../access/deciding/actor';
import type { Right } from '../../../access/deciding/permission';
import { type AccessReason, decide, type Decision } from '../../../access/deciding/scope';
import type { RecordRow } from '../../../store/records/record-row';
import { connectionOf } from '../../api/connections';
import { describeEnum, NonNull } from '../../api/decorators';
import { User } from '../../identity/users/user.types';

export const RightEnum = describeEnum(
  'Right',
  'Something that a user may do to a record.',
  {
    READ: 'See it.',
    EDIT: 'Change its fields, status and assignees.',
    DELETE: 'Delete, archive and unarchive it.',
  },
  (value) => value.toLowerCase(),
);

const AccessReasonEnum = describeEnum<AccessReason>(
  'AccessReason',
  'Why a right is granted or denied. Where several fit, INACTIVE is given, or else the first of: ADMINISTRATOR, CREATOR, ASSIGNEE, SUBORDINATE, SAME_ROLE, ORGANIZATION.',
  {
    ADMINISTRATOR: 'Granted: the user is an administrator.',
    CREATOR: 'Granted: the user created the record.',
    ASSIGNEE: 'Granted: the user is assigned to it.',
    SUBORDINATE: 'Granted: a subordinate owns it.',
    SAME_ROLE: 'Granted: a user of the same role owns it.',
    ORGANIZATION: "Granted: the role's level reaches every record.",
    INACTIVE: 'Denied: the user is deactivated.',
    MODULE_CLOSED: 'Denied: the module is closed to the role.',
    RIGHT_NOT_GRANTED: "Denied: the role's level for this right is NONE.",
    NOT_CREATOR: 'Denied: reached only through an assignee, and `archiveAssigned` is off.',
    OUT_OF_REACH: "Denied: no owner is within the level's reach.",
  },
);

/** What an `AccessDecision` resolves from. */
export interface Ruling extends Decision {
  readonly subject: Actor;
  readonly record: RecordRow;
  readonly right: Right;
}

export const rule = (subject: Actor, record: RecordRow, right: Right): Ruling => ({
  ...decide(subject.scope(record.module, right), record),
  subject,
  record,
  right,
});

@ObjectType({ description: 'Whether one user has one right to one record, and why.' })
export class AccessDecision {
  @NonNull(() => RightEnum, 'The right in question.') right!: Right;
  @NonNull(() => Boolean, 'Whether the user has it.') allowed!: boolean;
  @NonNull(() => AccessReasonEnum, 'Why.') reason!: AccessReason;
}

@ObjectType({ description: 'A user who has a right to a record.' })
class UserAccess {
  @NonNull(() => User, 'The user.') user!: User;
  @NonNull(() => AccessDecision, 'Why they have it.') decision!: AccessDecision;
}

export const UserAccessConnection = connectionOf('UserAccess', () => UserAccess);
