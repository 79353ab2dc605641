import { z } from 'zod';
import { type ActivityRights, activityRights } from '../../access/activity-rights';
import { badInput, forbidden, found } from '../../access/refusal';
import type { ActivityRow } from '../../database/activities';
import { isGiven } from '../../database/conditions';
import type { Transaction } from '../../database/scoped-store';
import { prose, validate } from '../api/validation';
import { auditIntervention, type PersonalEntry } from '../audit/interventions';
import { lockRecord } from '../records/references';
import type { AddActivityInput, UpdateActivityInput } from './activity.types';

const content = z.object({ body: prose });

const NOT_YOURS = 'Only its author or an administrator may change or delete an activity.';

export async function addActivity(transaction: Transaction, input: AddActivityInput): Promise<ActivityRow> {
  const record = await lockRecord(transaction, input.recordId, 'refer');
  const parent = isGiven(input.parentId)
    ? found(await transaction.activities.lock(input.parentId), 'parent activity')
    : undefined;
  if (parent && input.kind !== 'COMMENT') throw badInput('Only a comment can have a parent.');
  if (parent && parent.recordId !== record.id)
    throw badInput('The parent must be an activity of the same record.');

  const now = new Date().toISOString();
  return transaction.activities.insert(record, {
    module: record.module,
    kind: input.kind,
    body: validate(content, input).body,
    authorId: transaction.actor.id,
    parentId: parent?.id ?? null,
    resolvedAt: null,
    createdAt: now,
    updatedAt: now,
  });
}

async function lockActivity(transaction: Transaction, id: string): Promise<[ActivityRow, ActivityRights]> {
  const activity = found(await transaction.activities.lock(id), 'activity');
  const record = found(await transaction.records.load(activity.recordId), 'activity');
  return [activity, activityRights(transaction.actor, activity, record)];
}

const entryOf = ({ id, recordId, authorId, body, resolvedAt }: ActivityRow): PersonalEntry => ({
  id,
  recordId,
  userId: authorId,
  values: { body, resolved: resolvedAt !== null },
});

export async function updateActivity(
  transaction: Transaction,
  id: string,
  input: UpdateActivityInput,
): Promise<ActivityRow> {
  const [activity, rights] = await lockActivity(transaction, id);
  const onlyResolves = input.body === undefined && isGiven(input.resolved);
  if (!rights.edit && !(onlyResolves && rights.resolve)) {
    throw forbidden(
      onlyResolves && activity.kind === 'ISSUE'
        ? 'Resolving this issue needs the edit right on its record.'
        : NOT_YOURS,
    );
  }
  if (isGiven(input.resolved) && activity.kind !== 'ISSUE') throw badInput('Only an issue can be resolved.');

  const now = new Date().toISOString();
  const resolvedAt = input.resolved ? (activity.resolvedAt ?? now) : null;
  const changed = await transaction.activities.update(activity, {
    body: validate(content.partial(), input).body,
    resolvedAt: isGiven(input.resolved) ? resolvedAt : undefined,
    updatedAt: now,
  });
  await auditIntervention(transaction, 'activity', entryOf(activity), entryOf(changed));
  return changed;
}

export async function deleteActivity(transaction: Transaction, id: string): Promise<void> {
  const [activity, rights] = await lockActivity(transaction, id);
  if (!rights.delete) throw forbidden(NOT_YOURS);
  await transaction.activities.delete(activity);
  await auditIntervention(transaction, 'activity', entryOf(activity), null);
}
