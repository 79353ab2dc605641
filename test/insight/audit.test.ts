import {
  ADD_ACTIVITY,
  ARCHIVE,
  ASSIGN,
  closed,
  DELETE,
  idsOf,
  sorted,
  UNARCHIVE,
  UNKNOWN_ID,
  walkPages,
} from '../records/operations';
import { DELETE_ROLE } from '../roles/operations';
import { Client } from '../support/client';
import { MODULES } from '../support/modules';
import {
  CREATE_ROLE,
  DELETE_USER,
  LOG_IN,
  Organization,
  PASSWORD,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import { runSql } from '../support/postgres';
import { AUDIT, eventsOf, IMPORT } from './operations';

let organization, organizationId, admin, user;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  organizationId = (await admin.get('{ organization { id } }')).id;
  user = await organization.member();
});

const event = (action, actor, subjectId, details = {}) => ({
  action,
  actorId: actor?.id ?? null,
  subjectId,
  details,
});
const logIn = (email, password) =>
  new Client().outcome(LOG_IN, { input: { organizationSlug: organization.slug, email, password } });

test("the log starts with the sign-up, and holds no other organization's events", async () => {
  const other = (await Organization.create()).admin;
  const { nodes } = await other.get(AUDIT);
  expect(nodes.map(({ action, actor }) => [action, actor.id]).slice(0, 2)).toEqual([
    ['user.signed_in', other.id],
    ['organization.created', other.id],
  ]);
  expect((await other.get(AUDIT, { filter: { actorId: admin.id } })).totalCount).toBe(0);
});

test('roles, before and after, capped descendants too', async () => {
  let id, childId;
  const events = await eventsOf(admin, async () => {
    id = await organization.role({ name: 'Parent' });
    childId = await organization.role({ name: 'Child', parentId: id });
    await admin.get(UPDATE_ROLE, { id, input: { permissions: [closed('DEALS')] }, cascade: true });
    await admin.get(DELETE_ROLE, { id });
  });
  const deals = (access) => ({ permissions: { DEALS: { access } } });
  expect(events).toMatchObject([
    event('role.created', admin, id, { before: null, after: { name: 'Parent' } }),
    event('role.created', admin, childId, { before: null, after: { parent: 'Parent' } }),
    event('role.updated', admin, id, { before: deals('PUBLIC'), after: deals('NONE') }),
    event('role.updated', admin, childId, { before: deals('PUBLIC'), after: deals('NONE') }),
    event('role.updated', admin, childId, { before: { parent: 'Parent' } }),
    event('role.deleted', admin, id, { before: { name: 'Parent' }, after: null }),
  ]);
  expect(events[4].details.after.parent).toBeUndefined();
});

test("a user's life: creation, sign-ins, changes, passwords and deletion", async () => {
  let member, recordId;
  const events = await eventsOf(admin, async () => {
    member = await organization.member();
    expect(await logIn(member.email, 'not the password')).toBe('UNAUTHENTICATED');
    await admin.get(UPDATE_USER, { id: member.id, input: { roleId: organization.builtIn.MANAGER } });
    await member.get(
      `mutation { changePassword(currentPassword: "${PASSWORD}", newPassword: "a fresh pass phrase") }`,
    );
    recordId = await member.create('DEALS');
    await member.get('mutation { logOut }');
    await admin.get(DELETE_USER, { id: member.id, transferTo: user.id });
  });
  expect(events).toMatchObject([
    event('user.created', admin, member.id, { role: 'Default user' }),
    event('user.signed_in', member, member.id),
    event('user.sign_in_failed', null, member.id),
    event('user.updated', admin, member.id, { before: { role: 'Default user' }, after: { role: 'Manager' } }),
    event('user.password_changed', member, member.id),
    event('record.created', member, recordId),
    event('user.signed_out', member, member.id),
    event('record.assigned', admin, recordId, { assigned: [user.id] }),
    event('user.deleted', admin, member.id, { transferTo: user.id }),
  ]);
});

test('settings, before and after', async () => {
  let status;
  const events = await eventsOf(admin, async () => {
    await admin.get('mutation { updateSalesSettings(input: { offerValidityDays: 9 }) { currency } }');
    await admin.get('mutation { updateEmailSettings(input: { senderName: "Desk" }) { footer } }');
    await admin.get('mutation { updateOrganization(input: { name: "Renamed" }) { id } }');
    status = await admin.get('mutation { createStatus(module: DEALS, name: "Parked") { id } }');
    await admin.get(`mutation { renameStatus(id: "${status.id}", name: "Paused") { id } }`);
    await admin.get(`mutation { deleteStatus(id: "${status.id}") }`);
  });
  expect(events).toMatchObject([
    event('settings.updated', admin, organizationId, { after: { offerValidityDays: 9 } }),
    event('settings.updated', admin, organizationId, { after: { senderName: 'Desk' } }),
    event('settings.updated', admin, organizationId, {
      before: { name: organization.slug },
      after: { name: 'Renamed' },
    }),
    event('status.created', admin, status.id, { before: null, after: { name: 'Parked' } }),
    event('status.updated', admin, status.id, { before: { name: 'Parked' }, after: { name: 'Paused' } }),
    event('status.deleted', admin, status.id, { before: { name: 'Paused' }, after: null }),
  ]);
});

test("a record's life, with the names of its fields", async () => {
  const contactId = await user.create('CONTACTS');
  let id;
  const events = await eventsOf(admin, async () => {
    id = await user.create('DEALS', { amount: '5' });
    await user.get(MODULES.DEALS.update, { id, input: { description: 'Text', contactId } });
    await user.get(ASSIGN, { id, add: [admin.id] });
    await user.get(ASSIGN, { id, remove: [admin.id] });
    for (const operation of [ARCHIVE, UNARCHIVE, DELETE]) await user.get(operation, { id });
  });
  const module = 'DEALS';
  expect(events).toMatchObject([
    event('record.created', user, id, { module, fields: expect.arrayContaining(['name', 'amount']) }),
    event('record.updated', user, id, { module }),
    event('record.assigned', user, id, { module, assigned: [admin.id], unassigned: [] }),
    event('record.assigned', user, id, { module, assigned: [], unassigned: [admin.id] }),
    event('record.archived', user, id, { module }),
    event('record.unarchived', user, id, { module }),
    event('record.deleted', user, id, { module }),
  ]);
  expect(sorted(events[1].details.fields)).toEqual(['contact', 'description']);
});

test('a refused change leaves no event', async () => {
  const id = await admin.create('DEALS');
  const outcomes = [];
  const events = await eventsOf(admin, async () => {
    for (const [caller, operation, variables] of [
      [user, DELETE, { id }],
      [admin, MODULES.DEALS.update, { id, input: { name: 'Late' }, expectedVersion: 7 }],
      [admin, MODULES.DEALS.create, { input: { name: 'Orphan', assigneeIds: [UNKNOWN_ID] } }],
      [admin, CREATE_ROLE, { input: { name: 'manager' } }],
      [admin, UPDATE_USER, { id: user.id, input: { firstName: 'Twin', email: admin.email } }],
      [admin, UPDATE_USER, { id: admin.id, input: { active: false } }],
      [admin, IMPORT, { document: 'roles: [{ name: Good }, { name: Bad, parent: Nobody }]' }],
    ])
      outcomes.push(await caller.outcome(operation, variables));
  });
  expect(outcomes).toEqual([
    'FORBIDDEN',
    'CONFLICT',
    'NOT_FOUND',
    'CONFLICT',
    'CONFLICT',
    'LAST_ADMINISTRATOR',
    'BAD_USER_INPUT',
  ]);
  expect(events).toEqual([]);
});

test("the table holds no password, token, hourly rate or record's value", async () => {
  await admin.get(
    'mutation { createCustomField(input: { module: HR_PROFILES, key: "remark", label: "Remark", type: TEXT }) { id } }',
  );
  const member = await organization.member(undefined, {
    password: 'hush first password',
    hourlyRate: '4321.87',
  });
  await logIn(member.email, 'hush mistyped password');
  await logIn('hush password typed as the address', PASSWORD);
  const values = (text, salary) => ({
    name: text,
    description: text,
    location: text,
    salary,
    custom: { remark: text },
  });
  const id = await member.create('HR_PROFILES', values('hush at first', '7654.31'));
  await member.get(MODULES.HR_PROFILES.update, { id, input: values('hush later', '7654.32') });
  await member.get(ADD_ACTIVITY, { input: { recordId: id, kind: 'NOTE', body: 'hush note' } });
  await member.get(DELETE, { id });
  await admin.get(UPDATE_USER, {
    id: member.id,
    input: { password: 'hush second password', hourlyRate: '4321.88' },
  });
  await admin.get(
    `mutation { requestPasswordReset(organizationSlug: "${organization.slug}", email: "${member.email}") }`,
  );

  const rows = await runSql('SELECT * FROM audit_events WHERE organization_id = $1', [organizationId]);
  const table = JSON.stringify(rows);
  for (const kept of [id, 'custom.remark', 'salary', 'hourlyRate']) expect(table).toContain(kept);
  for (const secret of ['hush', '7654.3', '4321.8', PASSWORD, '$argon2', 'ambit_', member.token, admin.token])
    expect(table).not.toContain(secret);
});

test.each([
  "UPDATE audit_events SET action = 'edited' WHERE organization_id = $1",
  'DELETE FROM audit_events WHERE organization_id = $1',
])('the database refuses %s', async (statement) => {
  await expect(runSql(statement, [organizationId])).rejects.toThrow('append-only');
});

test('filters narrow the log together, and pages keep its order', async () => {
  const id = await user.create('CONTACTS');
  await admin.get(ARCHIVE, { id });
  const { nodes: all } = await admin.get(AUDIT, { first: 200 });
  expect(all[0]).toMatchObject({ action: 'record.archived', subjectId: id });
  expect(all.map(({ at }) => at)).toEqual(sorted(all.map(({ at }) => at)).reverse());
  expect(await walkPages(admin, AUDIT, {}, 7)).toEqual(all);

  const { at } = all[2];
  for (const [filter, fits] of [
    [{ actorId: user.id }, (each) => each.actor?.id === user.id],
    [{ subjectId: id }, (each) => each.subjectId === id],
    [{ action: 'user.signed_in' }, (each) => each.action === 'user.signed_in'],
    [{ subjectId: id, actorId: admin.id }, (each) => each === all[0]],
    [{ at: { gte: at } }, (each) => each.at >= at],
    [{ at: { lte: at } }, (each) => each.at <= at],
    [{ action: 'user' }, () => false],
    [{ actorId: 'not an id' }, () => false],
    [{ action: null, subjectId: null }, () => true],
  ]) {
    const { nodes, totalCount } = await admin.get(AUDIT, { filter, first: 200 });
    const expected = idsOf(all.filter(fits));
    expect({ filter, ids: idsOf(nodes), totalCount }).toEqual({
      filter,
      ids: expected,
      totalCount: expected.length,
    });
  }
});
