import { CREATE_ROLE, Organization, unique } from '../support/organization';
import { chain, changeRole, DELETE_ROLE, patch, readRole } from './operations';

const SALES = { advancedPermissions: ['CONFIGURE_SALES'] };
const USERS = { advancedPermissions: ['MANAGE_SUBORDINATE_USERS'] };

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

const create = (input) =>
  organization.admin.outcome(CREATE_ROLE, { input: { name: unique('role'), ...input } });
const advancedOf = async (id) => (await readRole(organization, id)).advancedPermissions.sort();

test('the list is replaced as a whole and holds each permission once', async () => {
  const unconditional = [
    'CONFIGURE_CLAUSES',
    'CONFIGURE_DICTIONARIES',
    'CONFIGURE_ORGANIZATION',
    'MANAGE_INTEGRATIONS',
  ];
  const id = await organization.role({ advancedPermissions: unconditional });
  expect(await advancedOf(id)).toEqual(unconditional);

  expect(
    await changeRole(organization, id, { advancedPermissions: ['CONFIGURE_EMAIL', 'CONFIGURE_EMAIL'] }),
  ).toBe('OK');
  expect(await advancedOf(id)).toEqual(['CONFIGURE_EMAIL']);

  expect(await changeRole(organization, id, { advancedPermissions: [] })).toBe('OK');
  expect(await advancedOf(id)).toEqual([]);
});

describe.each([
  ['DEALS', { access: 'NONE' }],
  ['OFFERS', { read: 'NONE' }],
])('CONFIGURE_SALES with %s closed by %j', (module, closing) => {
  const closed = patch(module, closing);
  const open = patch(module, { access: 'PRIVATE' });

  test('cannot be asked for, unless the same change opens the module', async () => {
    const id = await organization.role(closed);

    expect(await create({ ...closed, ...SALES })).toBe('BAD_USER_INPUT');
    expect(await changeRole(organization, id, SALES)).toBe('BAD_USER_INPUT');
    expect(await changeRole(organization, id, { ...open, ...SALES })).toBe('OK');
    expect(await advancedOf(id)).toEqual(['CONFIGURE_SALES']);
  });

  test('is dropped, and does not return with the module', async () => {
    const id = await organization.role({ advancedPermissions: ['CONFIGURE_SALES', 'CONFIGURE_EMAIL'] });

    expect(await changeRole(organization, id, closed)).toBe('OK');
    expect(await advancedOf(id)).toEqual(['CONFIGURE_EMAIL']);

    expect(await changeRole(organization, id, open)).toBe('OK');
    expect(await advancedOf(id)).toEqual(['CONFIGURE_EMAIL']);
  });

  test('is dropped from the roles that a cascade caps', async () => {
    const ids = await chain(organization, SALES, SALES, SALES);

    expect(await changeRole(organization, ids[0], closed, true)).toBe('OK');

    expect(await Promise.all(ids.map(advancedOf))).toEqual([[], [], []]);
  });
});

describe('MANAGE_SUBORDINATE_USERS', () => {
  async function managingChain(...below) {
    const ids = await chain(organization, {}, ...below);
    expect(await changeRole(organization, ids[0], USERS)).toBe('OK');
    return ids;
  }

  test('needs a child role', async () => {
    const id = await organization.role();

    expect(await create(USERS)).toBe('BAD_USER_INPUT');
    expect(await changeRole(organization, id, USERS)).toBe('BAD_USER_INPUT');

    await organization.role({ parentId: id });
    expect(await changeRole(organization, id, USERS)).toBe('OK');
    expect(await advancedOf(id)).toEqual(USERS.advancedPermissions);
  });

  test.each([
    ['is deleted', (id) => organization.admin.outcome(DELETE_ROLE, { id })],
    ['moves to the top', (id) => changeRole(organization, id, { parentId: null })],
    [
      'moves to another parent',
      (id) => changeRole(organization, id, { parentId: organization.builtIn.MANAGER }),
    ],
  ])('is dropped for good when the last child %s', async (_, remove) => {
    const [parentId, first] = await managingChain({});
    const second = await organization.role({ parentId });

    expect(await remove(first)).toBe('OK');
    expect(await advancedOf(parentId)).toEqual(USERS.advancedPermissions);

    expect(await remove(second)).toBe('OK');
    expect(await advancedOf(parentId)).toEqual([]);

    await organization.role({ parentId });
    expect(await advancedOf(parentId)).toEqual([]);
  });

  test('stays when a grandchild takes the place of the deleted child', async () => {
    const [parent, child] = await managingChain({}, {});

    await organization.admin.get(DELETE_ROLE, { id: child });

    expect(await advancedOf(parent)).toEqual(USERS.advancedPermissions);
  });
});
