import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { addUser, ME, USER } from './operations';

const RECORD = `query ($id: ID!) {
  record(id: $id) {
    createdBy { id firstName lastName email active role { id } }
    assignees { id }
    activities { nodes { body author { firstName lastName } } }
  }
}`;
const ARCHIVE = 'mutation ($id: ID!) { archiveRecord(id: $id) { id } }';
const ADD_NOTE = `mutation ($recordId: ID!) {
  addActivity(input: { recordId: $recordId, kind: NOTE, body: "Called twice" }) { id }
}`;
const ASSIGN =
  'mutation ($recordId: ID!, $add: [ID!]) { updateAssignees(recordId: $recordId, add: $add) { id } }';

let organization, admin;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

async function assigneesOf(id) {
  const { assignees } = await admin.get(RECORD, { id });
  return assignees.map((user) => user.id).sort();
}

describe('without anyone to take over', () => {
  test('a user who only wrote a note can be deleted', async () => {
    const leaver = await organization.member(undefined, { firstName: 'Lena', lastName: 'Leaver' });
    const id = await admin.create('CONTACTS');
    await leaver.get(ADD_NOTE, { recordId: id });

    expect(await admin.get(DELETE_USER, { id: leaver.id })).toBe(leaver.id);

    expect((await admin.get(RECORD, { id })).activities.nodes).toEqual([
      { body: 'Called twice', author: { firstName: 'Lena', lastName: 'Leaver' } },
    ]);
  });

  test.each([
    ['created a record', (user) => user.create('DEALS')],
    ['is assigned to a record', (user) => admin.create('PROJECTS', { assigneeIds: [user.id] })],
    ['owns only an archived record', async (user) => admin.get(ARCHIVE, { id: await user.create('OFFERS') })],
  ])('a user who %s stays', async (_, own) => {
    const owner = await organization.member();
    await own(owner);

    expect(await admin.outcome(DELETE_USER, { id: owner.id })).toBe('CONFLICT');
    expect(await owner.outcome(ME)).toBe('OK');
    expect(await admin.outcome(DELETE_USER, { id: owner.id, transferTo: admin.id })).toBe('OK');
  });
});

test('the heir must be another user, active and not deleted', async () => {
  const owner = await organization.member();
  const record = await owner.create('CONTACTS');
  const [inactive, deleted] = [await addUser(organization), await addUser(organization)];
  await admin.get(UPDATE_USER, { id: inactive, input: { active: false } });
  await admin.get(DELETE_USER, { id: deleted });
  const handOverTo = (transferTo) => admin.outcome(DELETE_USER, { id: owner.id, transferTo });

  expect(await handOverTo(owner.id)).toBe('BAD_USER_INPUT');
  expect(await handOverTo(inactive)).toBe('BAD_USER_INPUT');
  expect(await handOverTo(deleted)).toBe('NOT_FOUND');
  expect(await assigneesOf(record)).toEqual([]);
  expect(await owner.outcome(ME)).toBe('OK');
});

describe('after a deletion with transfer', () => {
  const created = {};
  let leaver, heir, roleId, assigned, shared, archived, unrelated;

  beforeAll(async () => {
    roleId = await organization.role();
    leaver = await organization.member(roleId, { firstName: 'Lena', lastName: 'Leaver' });
    heir = await organization.memberWith(
      ...Object.keys(MODULES).map((module) => ({ module, access: 'PRIVATE' })),
    );
    for (const module of Object.keys(MODULES)) created[module] = await leaver.create(module);
    assigned = await admin.create('DEALS', { assigneeIds: [leaver.id, admin.id] });
    shared = await leaver.create('DEALS', { assigneeIds: [leaver.id, heir.id] });
    archived = await leaver.create('DEALS');
    await admin.get(ARCHIVE, { id: archived });
    unrelated = await admin.create('DEALS');

    await admin.get(DELETE_USER, { id: leaver.id, transferTo: heir.id });
  });

  test.each(Object.values(MODULES))(
    'the heir owns what the user created in $module',
    async ({ module, list, update }) => {
      const id = created[module];

      expect(await assigneesOf(id)).toEqual([heir.id]);
      expect((await heir.get(`{ ${list} { nodes { id } } }`)).nodes).toContainEqual({ id });
      expect(await heir.outcome(update, { id, input: { name: 'Taken over' } })).toBe('OK');
    },
  );

  test('the heir replaces the user among the assignees, once, and gains nothing else', async () => {
    expect(await assigneesOf(assigned)).toEqual([admin.id, heir.id].sort());
    expect(await assigneesOf(shared)).toEqual([heir.id]);
    expect(await assigneesOf(archived)).toEqual([heir.id]);
    expect(await assigneesOf(unrelated)).toEqual([]);
    expect(await heir.get('{ deals(archived: ALL) { totalCount } }')).toEqual({ totalCount: 4 });
  });

  test('the user still shows by name, without address or role', async () => {
    expect((await heir.get(RECORD, { id: shared })).createdBy).toEqual({
      id: leaver.id,
      firstName: 'Lena',
      lastName: 'Leaver',
      email: null,
      active: false,
      role: null,
    });
  });

  test('their token is dead, also once someone else has their address', async () => {
    const newcomer = await organization.member(undefined, { email: leaver.email });

    expect(newcomer.id).not.toBe(leaver.id);
    expect(await leaver.outcome(ME)).toBe('UNAUTHENTICATED');
  });

  test('they cannot be revived, deleted again or assigned', async () => {
    const { id } = leaver;

    expect(await admin.outcome(UPDATE_USER, { id, input: { active: true, roleId } })).toBe('NOT_FOUND');
    expect(await admin.outcome(DELETE_USER, { id, transferTo: heir.id })).toBe('NOT_FOUND');
    expect(await admin.outcome(ASSIGN, { recordId: unrelated, add: [id] })).toBe('NOT_FOUND');
  });

  test('their role is empty and can be deleted', async () => {
    expect(await admin.get('query ($id: ID!) { role(id: $id) { userCount } }', { id: roleId })).toEqual({
      userCount: 0,
    });
    expect(await admin.outcome('mutation ($id: ID!) { deleteRole(id: $id) }', { id: roleId })).toBe('OK');
  });
});

describe('a deletion that races', () => {
  const ROUNDS = 5;

  test('with an assignment never leaves a deleted assignee', async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const id = await addUser(organization);
      const recordId = await admin.create('CONTACTS');

      const outcomes = await Promise.all([
        admin.outcome(ASSIGN, { recordId, add: [id] }),
        admin.outcome(DELETE_USER, { id }),
      ]);

      expect([
        { outcomes: ['OK', 'CONFLICT'], assignees: [id] },
        { outcomes: ['NOT_FOUND', 'OK'], assignees: [] },
      ]).toContainEqual({ outcomes, assignees: await assigneesOf(recordId) });
    }
  });

  test('with the deletion of the heir leaves the records with a living owner', async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const [first, second] = await Promise.all([addUser(organization), addUser(organization)]);
      const record = await admin.create('CONTACTS', { assigneeIds: [first] });

      const outcomes = await Promise.all([
        admin.outcome(DELETE_USER, { id: first, transferTo: second }),
        admin.outcome(DELETE_USER, { id: second, transferTo: first }),
      ]);

      expect(outcomes.toSorted()).toEqual(['NOT_FOUND', 'OK']);
      const survivor = outcomes[0] === 'OK' ? second : first;
      expect(await assigneesOf(record)).toEqual([survivor]);
      expect(await admin.get(USER, { id: survivor })).toMatchObject({ active: true });
    }
  });
});
