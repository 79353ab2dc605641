import { ASSIGN, read } from '../records/operations';
import { chain, DELETE_ROLE } from '../roles/operations';
import {
  CREATE_ROLE,
  CREATE_USER,
  DELETE_USER,
  Organization,
  PASSWORD,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import { addUser, NEW_PASSWORD, USER, userInput } from './operations';

const MANAGES = { advancedPermissions: ['MANAGE_SUBORDINATE_USERS'] };
const BELOW = ['child', 'grandchild'];
const NOT_BELOW = ['own', 'parent', 'sibling', 'unrelated', 'administrator'];

let organization, admin, roles, lead;

beforeAll(async () => {
  organization = await Organization.create();
  ({ admin } = organization);
  const [parent, own, child, grandchild] = await chain(organization, {}, {}, {}, {});
  const sibling = await organization.role({ parentId: parent });
  const { DEFAULT_USER: unrelated, ADMINISTRATOR: administrator } = organization.builtIn;
  roles = { parent, own, child, grandchild, sibling, unrelated, administrator };
  for (const id of [parent, own]) await admin.get(UPDATE_ROLE, { id, input: MANAGES });
  lead = await organization.member(own);
});

const userIn = (role) =>
  addUser(organization, { roleId: roles[role], password: undefined, hourlyRate: '10.00' });
const stored = (id) => admin.get(USER, { id });
const create = (caller, roleId) =>
  caller.outcome(CREATE_USER, { input: userInput(organization, { roleId, password: undefined }) });
const update = (id, input) => lead.outcome(UPDATE_USER, { id, input });

test.each(BELOW)('users of the %s role can be created, changed, moved there and deleted', async (role) => {
  const input = userInput(organization, { roleId: roles[role] });
  const { id } = await lead.get(CREATE_USER, { input });
  expect((await organization.logIn(input.email)).id).toBe(id);

  const changes = { firstName: 'New', lastName: 'Name', hourlyRate: '42.50', language: 'pl', active: false };
  expect(await update(id, changes)).toBe('OK');
  expect(await lead.get(USER, { id })).toMatchObject({ ...changes, role: { id: roles[role] } });

  const moved = await userIn(BELOW.find((other) => other !== role));
  expect(await update(moved, { roleId: roles[role] })).toBe('OK');
  expect((await stored(moved)).role.id).toBe(roles[role]);

  expect(await lead.get(DELETE_USER, { id })).toBe(id);
  expect(await update(id, { active: true })).toBe('NOT_FOUND');
});

test.each(NOT_BELOW)('the %s role and its users are out of reach', async (role) => {
  const [outsider, subordinate] = [await userIn(role), await userIn('child')];
  const directory = () => admin.get('{ users(first: 200) { nodes { id firstName active role { id } } } }');
  const before = await directory();

  const outcomes = [
    await create(lead, roles[role]),
    await update(subordinate, { roleId: roles[role] }),
    await update(outsider, { roleId: roles.child }),
    await update(outsider, { firstName: 'New' }),
    await update(outsider, { active: false }),
    await lead.outcome(DELETE_USER, { id: outsider }),
    await lead.outcome(DELETE_USER, { id: subordinate, transferTo: outsider }),
  ];

  expect(outcomes).toEqual(outcomes.map(() => 'FORBIDDEN'));
  expect(await directory()).toEqual(before);
});

test.each([...BELOW, ...NOT_BELOW])(
  'rates and permissions of the %s role show only where it is managed',
  async (role) => {
    const user = await lead.get(
      'query ($id: ID!) { user(id: $id) { hourlyRate role { advancedPermissions } } }',
      {
        id: await userIn(role),
      },
    );

    expect(user.hourlyRate).toBe(BELOW.includes(role) ? '10.00' : null);
    expect(user.role.advancedPermissions !== null).toBe([...BELOW, 'own'].includes(role));
  },
);

test('a manager cannot manage themselves', async () => {
  for (const input of [
    { hourlyRate: '999.00' },
    { roleId: roles.child },
    { roleId: roles.parent },
    { active: false },
  ])
    expect([input, await update(lead.id, input)]).toEqual([input, 'FORBIDDEN']);
  expect(await lead.outcome(DELETE_USER, { id: lead.id })).toBe('FORBIDDEN');
});

test("only an administrator changes a subordinate's address or password", async () => {
  const { id, email } = await organization.member(roles.child);
  const changes = [{ email: 'taken-over@example.com' }, { password: NEW_PASSWORD }];

  for (const input of changes) expect(await update(id, { ...input, firstName: 'New' })).toBe('FORBIDDEN');

  expect((await organization.logIn(email, PASSWORD)).id).toBe(id);
  expect((await stored(id)).firstName).toBe('Test');
  for (const input of changes) expect(await admin.outcome(UPDATE_USER, { id, input })).toBe('OK');
});

test.each(['the manager', 'a subordinate'])("a deleted user's records can go to %s", async (heir) => {
  const id = await userIn('child');
  const transferTo = heir === 'the manager' ? lead.id : await userIn('grandchild');
  const contact = await admin.create('CONTACTS');
  await admin.get(ASSIGN, { id: contact, add: [id] });

  expect(await lead.outcome(DELETE_USER, { id })).toBe('CONFLICT');
  expect(await lead.outcome(DELETE_USER, { id, transferTo })).toBe('OK');

  expect(await read(admin, 'CONTACTS', contact, 'assignees { id }')).toEqual({
    assignees: [{ id: transferTo }],
  });
});

test('roles themselves are not delegated', async () => {
  const attempts = [
    [CREATE_ROLE, { input: { name: 'Trainee', parentId: roles.own } }],
    [UPDATE_ROLE, { id: roles.child, input: { name: 'Renamed' } }],
    [DELETE_ROLE, { id: await organization.role({ parentId: roles.own }) }],
  ];
  for (const attempt of attempts) {
    expect(await lead.outcome(...attempt)).toBe('FORBIDDEN');
    expect(await admin.outcome(...attempt)).toBe('OK');
  }
});

test('the permission and the role tree count from the next request', async () => {
  const [top, first, second] = await chain(organization, {}, {}, {});
  const superior = await organization.member(top);
  const change = (id, input) => admin.get(UPDATE_ROLE, { id, input });
  expect(await create(superior, first)).toBe('FORBIDDEN');

  await change(top, MANAGES);
  expect(await create(superior, second)).toBe('OK');

  await change(second, { parentId: null });
  expect([await create(superior, first), await create(superior, second)]).toEqual(['OK', 'FORBIDDEN']);

  // Losing the last child drops the permission, and a new child does not bring it back.
  await change(first, { parentId: null });
  await change(first, { parentId: top });
  expect(await create(superior, first)).toBe('FORBIDDEN');
});
