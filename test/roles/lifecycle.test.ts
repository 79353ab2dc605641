import { CREATE_ROLE, Organization, unique, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { chain, changeRole, DELETE_ROLE, patch, PUBLIC_ALL, readRole, TEMPLATE } from './operations';

let organization, admin;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

const create = (input) => admin.outcome(CREATE_ROLE, { input });
const parentOf = async (id) => (await readRole(organization, id)).parent?.id ?? null;

describe('a name', () => {
  test('is trimmed', async () => {
    const id = await organization.role({ name: '  Field sales ' });
    expect((await readRole(organization, id)).name).toBe('Field sales');

    expect(await changeRole(organization, id, { name: ' Inside sales  ' })).toBe('OK');
    expect((await readRole(organization, id)).name).toBe('Inside sales');
  });

  test.each([
    ['empty', ''],
    ['blank', ' \t '],
    ['null', null],
    ['very long', 'n'.repeat(5000)],
    ['spoiled by a NUL', 'a\u0000b'],
  ])('cannot be %s', async (_, name) => {
    expect(await create({ name })).toBe('BAD_USER_INPUT');
    expect(await changeRole(organization, organization.builtIn.MANAGER, { name })).toBe('BAD_USER_INPUT');
  });

  test.each([
    ['Guest', ' gUEST '],
    ['Gość', 'GOŚĆ'],
  ])('like "%s" blocks "%s" for other roles', async (name, variant) => {
    const id = await organization.role({ name });

    expect(await create({ name: variant })).toBe('CONFLICT');
    expect(await changeRole(organization, await organization.role(), { name: variant })).toBe('CONFLICT');
    expect(await changeRole(organization, id, { name: variant })).toBe('OK');
  });

  test('is free again once its role is deleted', async () => {
    await admin.get(DELETE_ROLE, { id: await organization.role({ name: 'Seasonal' }) });

    expect(await create({ name: 'Seasonal' })).toBe('OK');
  });
});

test('an update keeps what it leaves out, and null clears the description', async () => {
  const [, id] = await chain(
    organization,
    { advancedPermissions: ['CONFIGURE_EMAIL'] },
    { description: 'Sells', advancedPermissions: ['CONFIGURE_EMAIL'] },
  );
  const before = await readRole(organization, id);
  expect(before.description).toBe('Sells');

  expect(await changeRole(organization, id, {})).toBe('OK');
  expect(await readRole(organization, id)).toEqual(before);

  expect(await changeRole(organization, id, { description: null })).toBe('OK');
  expect(await readRole(organization, id)).toEqual({ ...before, description: null });
});

describe('the hierarchy', () => {
  test('moves a role together with those below it', async () => {
    const [from, moved, child] = await chain(organization, {}, {}, {});
    const to = await organization.role();

    expect(await changeRole(organization, moved, { parentId: to })).toBe('OK');

    expect((await readRole(organization, from)).children).toEqual([]);
    expect((await readRole(organization, to)).children).toEqual([{ id: moved }]);
    expect([await parentOf(moved), await parentOf(child)]).toEqual([to, moved]);
  });

  test.each([
    ['itself', 0],
    ['its child', 1],
    ['its great-grandchild', 3],
  ])('refuses to put a role under %s', async (_, depth) => {
    const ids = await chain(organization, {}, {}, {}, {});

    expect(await changeRole(organization, ids[0], { parentId: ids[depth] }, true)).toBe('BAD_USER_INPUT');
    expect(await parentOf(ids[0])).toBeNull();
    expect(await changeRole(organization, ids[3], { parentId: ids[0] })).toBe('OK');
  });

  test('reports a cycle before a ceiling', async () => {
    const [parent, child] = await chain(organization, patch('DEALS', PUBLIC_ALL), {});

    expect(await changeRole(organization, parent, { parentId: child })).toBe('BAD_USER_INPUT');
  });
});

describe('deleting a role', () => {
  test('is refused while it has a user, active or not', async () => {
    const id = await organization.role();
    const member = await organization.member(id);
    expect(await admin.outcome(DELETE_ROLE, { id })).toBe('CONFLICT');

    await admin.get(UPDATE_USER, { id: member.id, input: { active: false } });
    expect(await admin.outcome(DELETE_ROLE, { id })).toBe('CONFLICT');
    expect((await readRole(organization, id)).userCount).toBe(1);

    await admin.get(UPDATE_USER, { id: member.id, input: { roleId: organization.builtIn.MANAGER } });
    expect(await admin.get(DELETE_ROLE, { id })).toBe(id);
    expect(await admin.outcome(DELETE_ROLE, { id })).toBe('NOT_FOUND');
  });

  test('moves its children up to its parent, or to the top', async () => {
    const [top, middle, child, grandchild] = await chain(organization, {}, {}, {}, {});
    const sibling = await organization.role({ parentId: middle });
    const parents = () => Promise.all([child, sibling, grandchild].map(parentOf));

    await admin.get(DELETE_ROLE, { id: middle });
    expect(await parents()).toEqual([top, top, child]);

    await admin.get(DELETE_ROLE, { id: top });
    expect(await parents()).toEqual([null, null, child]);
  });
});

describe('someone who is not an administrator', () => {
  let member, parent, own, child;

  // The strongest role there can be: below Administrator, with every advanced permission.
  beforeAll(async () => {
    parent = organization.builtIn.ADMINISTRATOR;
    const { permissions, advancedPermissions } = await readRole(organization, parent);
    [own, child] = await chain(organization, { parentId: parent, permissions }, {});
    await admin.get(UPDATE_ROLE, { id: own, input: { advancedPermissions } });
    member = await organization.member(own);
  });

  test.each([
    ['create a role', CREATE_ROLE, () => ({ input: { name: unique('role'), parentId: own } })],
    ['change their own role', UPDATE_ROLE, () => ({ id: own, input: { description: 'Mine' } })],
    ['change a role below', UPDATE_ROLE, () => ({ id: child, input: { description: 'Theirs' } })],
    ['delete a role below', DELETE_ROLE, () => ({ id: child })],
    ['read the template', TEMPLATE, () => ({})],
  ])('cannot %s', async (_, query, makeVariables) => {
    expect(await member.outcome(query, makeVariables())).toBe('FORBIDDEN');
    expect(await admin.outcome(query, makeVariables())).toBe('OK');
  });
});
