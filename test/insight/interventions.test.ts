import { DELETE_ACTIVITY, UPDATE_ACTIVITY } from '../records/activities/operations';
import { ADD_ACTIVITY } from '../records/operations';
import { Organization } from '../support/organization';
import { DELETE_TIME, LOG_TIME, UPDATE_TIME } from '../workplace/operations';
import { eventsOf } from './operations';

let admin, author, colleague, recordId;
beforeAll(async () => {
  const organization = await Organization.create();
  [admin, author, colleague] = [organization.admin, await organization.member(), await organization.member()];
  recordId = await admin.create('PROJECTS', { name: 'Bridge', assigneeIds: [author.id, colleague.id] });
});

const addIssue = () => author.get(ADD_ACTIVITY, { input: { recordId, kind: 'ISSUE', body: 'First' } });
const logTime = () => author.get(LOG_TIME, { input: { recordId, date: '2026-01-02', minutes: 30 } });

describe.each([
  ['activity', addIssue, UPDATE_ACTIVITY, DELETE_ACTIVITY, { body: 'Second', resolved: true }],
  ['time_entry', logTime, UPDATE_TIME, DELETE_TIME, { date: '2026-01-03', minutes: 5, note: 'Less' }],
])('%s', (noun, add, update, remove, input) => {
  test("an administrator's change and deletion are logged, without the values", async () => {
    const { id } = await add();
    const events = await eventsOf(admin, async () => {
      await admin.get(update, { id, input });
      await admin.get(update, { id, input });
      await admin.get(remove, { id });
    });
    const about = { actorId: admin.id, subjectId: recordId };
    expect(events).toEqual([
      { ...about, action: `${noun}.updated`, details: { id, userId: author.id, fields: Object.keys(input) } },
      { ...about, action: `${noun}.deleted`, details: { id, userId: author.id } },
    ]);
    expect(await admin.get('{ auditLog(first: 1) { nodes { subjectName } } }')).toEqual({
      nodes: [{ subjectName: 'Bridge' }],
    });
  });

  test("one's own changes, and refused ones, are not", async () => {
    const events = await eventsOf(admin, async () => {
      const { id } = await add();
      expect(await colleague.outcome(remove, { id })).not.toBe('OK');
      await author.get(update, { id, input });
      await author.get(remove, { id });
    });
    expect(events).toEqual([]);
  });
});

test("resolving a colleague's issue is logged", async () => {
  const { id } = await addIssue();
  expect(
    await eventsOf(admin, () => colleague.get(UPDATE_ACTIVITY, { id, input: { resolved: true } })),
  ).toMatchObject([{ action: 'activity.updated', actorId: colleague.id, details: { fields: ['resolved'] } }]);
});
