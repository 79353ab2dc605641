import { randomUUID } from 'node:crypto';
import {
  CREATE_ROLE,
  CREATE_USER,
  DELETE_USER,
  Organization,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import { userInput } from './operations';

const UNKNOWN = randomUUID();
const IMPOSSIBLE = [{ module: 'DEALS', access: 'NONE', create: true }];
const EXCESSIVE = [{ module: 'CONTACTS', edit: 'ORGANIZATION' }];

let organization, admin, member, roles;

beforeAll(async () => {
  organization = await Organization.create();
  ({ admin, builtIn: roles } = organization);
  member = await organization.member();
});

const createUser = (client, overrides) =>
  client.error(CREATE_USER, { input: userInput(organization, overrides) });
const updateUser = (client, id, input) => client.error(UPDATE_USER, { id, input });
const createRole = (client, input) => client.error(CREATE_ROLE, { input });
const updateRole = (client, id, input) => client.error(UPDATE_ROLE, { id, input });

test.each([
  ['FORBIDDEN', 'no right to roles, unknown role', () => updateRole(member, UNKNOWN, {})],
  ['FORBIDDEN', 'no right to roles, blank name', () => createRole(member, { name: ' ' })],
  ['FORBIDDEN', 'no right to users, unknown user', () => member.error(DELETE_USER, { id: UNKNOWN })],
  ['FORBIDDEN', 'no right to users, taken address', () => createUser(member, { email: admin.email })],
  ['NOT_FOUND', 'unknown role, blank name', () => updateRole(admin, UNKNOWN, { name: ' ' })],
  ['NOT_FOUND', 'unknown parent, blank name', () => createRole(admin, { name: ' ', parentId: UNKNOWN })],
  [
    'NOT_FOUND',
    'unknown parent, fixed role',
    () => updateRole(admin, roles.ADMINISTRATOR, { parentId: UNKNOWN }),
  ],
  ['NOT_FOUND', 'unknown user, short password', () => updateUser(admin, UNKNOWN, { password: 'short' })],
  [
    'NOT_FOUND',
    'unknown role, short password',
    () => createUser(admin, { roleId: UNKNOWN, password: 'short' }),
  ],
  [
    'NOT_FOUND',
    'unknown heir, last administrator',
    () => admin.error(DELETE_USER, { id: admin.id, transferTo: UNKNOWN }),
  ],
  ['FORBIDDEN', 'fixed role, blank name', () => updateRole(admin, roles.ADMINISTRATOR, { name: ' ' })],
  [
    'BAD_USER_INPUT',
    'bad patch, taken name',
    () => createRole(admin, { name: 'Manager', permissions: IMPOSSIBLE }),
  ],
  [
    'BAD_USER_INPUT',
    'blank name, above the parent',
    () => createRole(admin, { name: ' ', parentId: roles.DEFAULT_USER, permissions: EXCESSIVE }),
  ],
  [
    'BAD_USER_INPUT',
    'short password, taken address',
    () => createUser(admin, { email: admin.email, password: 'short' }),
  ],
  [
    'BAD_USER_INPUT',
    'blank name, last administrator',
    () => updateUser(admin, admin.id, { firstName: ' ', active: false }),
  ],
])('%s comes first: %s', async (code, _, call) => {
  expect((await call()).extensions.code).toBe(code);
});

test.each([
  ['a taken address', () => createUser(admin, { email: admin.email }), /e-?mail|address/i],
  ['a taken role name', () => createRole(admin, { name: 'manager' }), /name/i],
  ['a short password', () => createUser(admin, { password: 'short' }), /12/],
  ['the last administrator', () => admin.error(DELETE_USER, { id: admin.id }), /administrator/i],
  ['a missing right', () => createRole(member, { name: 'Mine' }), /administrator/i],
  [
    'a role with users',
    () => admin.error('mutation ($id: ID!) { deleteRole(id: $id) }', { id: roles.DEFAULT_USER }),
    /user/i,
  ],
  [
    'a role above its parent',
    () => createRole(admin, { name: 'Junior', parentId: roles.DEFAULT_USER, permissions: EXCESSIVE }),
    /parent/i,
  ],
])('the error for %s names the problem and nothing of the server', async (_, call, problem) => {
  const error = await call();

  expect(error.message).toMatch(problem);
  expect(JSON.stringify(error)).not.toMatch(
    /stacktrace|node_modules|\.js:\d|organization_id|constraint|duplicate key/i,
  );
});

test('a refused password is not repeated in the error', async () => {
  const error = await createUser(admin, { password: 'tiny-secret' });

  expect(error.extensions.code).toBe('BAD_USER_INPUT');
  expect(JSON.stringify(error)).not.toContain('tiny-secret');
});

test.each([
  ['{ me {', 'GRAPHQL_PARSE_FAILED'],
  ['{ me { passwordHash } }', 'GRAPHQL_VALIDATION_FAILED'],
  ['mutation { updateMe(input: { roleId: "any" }) { id } }', 'GRAPHQL_VALIDATION_FAILED'],
  ['query ($id: ID!) { user(id: $id) { id } }', 'BAD_USER_INPUT'],
])('%s gives %s', async (query, code) => {
  expect(await member.outcome(query)).toBe(code);
});

test('a refusal does not blank the rest of the response', async () => {
  const { data, errors } = await member.request('{ me { id } roleTemplate { module } }');

  expect(data).toEqual({ me: { id: member.id }, roleTemplate: null });
  expect(errors).toMatchObject([{ path: ['roleTemplate'], extensions: { code: 'FORBIDDEN' } }]);
});
