import { ID, InputType, Int, ObjectType } from 'type-graphql';
import { LATEST_FIRST } from '../../../store/tables/time-entries';
import { DateFilter } from '../../api/comparisons';
import { connectionOf } from '../../api/connections';
import { NonNull, Nullable } from '../../api/decorators';
import { DateScalar } from '../../api/scalars';

const ABOUT = { date: 'The day of the work.', minutes: '1 to 1440.', note: 'What was done.' };

@ObjectType({ description: 'Time that one user spent on a project or HR profile.' })
export class TimeEntry {
  @NonNull(() => ID, "The entry's id.") id!: string;
  @NonNull(() => DateScalar, ABOUT.date) date!: string;
  @NonNull(() => Int, ABOUT.minutes) minutes!: number;
  @Nullable(() => String, ABOUT.note) note!: string | null;
}

export const TimeEntryConnection = connectionOf('TimeEntry', () => TimeEntry, LATEST_FIRST);

@InputType({ description: 'Conditions on time entries. All that are given must hold.' })
export class TimeEntryFilter {
  @Nullable(() => ID, 'On this record.') recordId?: string | null;
  @Nullable(() => ID, 'By this user.') userId?: string | null;
  @Nullable(() => DateFilter, ABOUT.date) date?: DateFilter | null;
}

@InputType({ description: "A new entry of the caller's own time." })
export class LogTimeInput {
  @NonNull(() => ID, 'A project or HR profile that the caller can edit.') recordId!: string;
  @NonNull(() => DateScalar, ABOUT.date) date!: string;
  @NonNull(() => Int, ABOUT.minutes) minutes!: number;
  @Nullable(() => String, ABOUT.note) note?: string | null;
}

@InputType({ description: 'Changes to a time entry. What is left out stays.' })
export class UpdateTimeEntryInput {
  @Nullable(() => DateScalar, ABOUT.date) date?: string | null;
  @Nullable(() => Int, ABOUT.minutes) minutes?: number | null;
  @Nullable(() => String, `${ABOUT.note} Null clears it.`) note?: string | null;
}
