import { CREATE_ROLE, Organization, unique, UPDATE_ROLE } from '../support/organization';
import {
  chain,
  changeRole,
  patch,
  PRIVATE,
  PUBLIC_ALL,
  PUBLIC_OWN,
  readModule,
  readRole,
} from './operations';

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

async function violations(query, variables) {
  const { extensions } = await organization.admin.error(query, variables);
  expect(extensions.code).toBe('ROLE_EXCEEDS_PARENT');
  return extensions.violations;
}

const moduleCase = (module, setting, high, low) => ({
  strong: patch(module, { [setting]: high }),
  weak: patch(module, { [setting]: low }),
  module,
  setting,
  value: String(high),
  parentValue: String(low),
});

const fieldCase = (high, low) => ({
  strong: patch('CONTACTS', { fields: [{ field: 'email', access: high }] }),
  weak: patch('CONTACTS', { fields: [{ field: 'email', access: low }] }),
  module: 'CONTACTS',
  setting: 'fields.email',
  value: high,
  parentValue: low,
});

describe.each([
  moduleCase('CONTACTS', 'read', 'ORGANIZATION', 'ROLE'),
  moduleCase('DEALS', 'edit', 'ROLE', 'OWNER'),
  moduleCase('OFFERS', 'delete', 'OWNER', 'NONE'),
  moduleCase('CAMPAIGNS', 'create', true, false),
  moduleCase('PROJECTS', 'viewOthersTimesheets', true, false),
  moduleCase('PROJECTS', 'manageTeam', true, false),
  moduleCase('HR_PROFILES', 'archiveAssigned', true, false),
  fieldCase('WRITE', 'READ'),
  fieldCase('READ', 'HIDDEN'),
  {
    strong: { advancedPermissions: ['CONFIGURE_SALES'] },
    weak: { advancedPermissions: [] },
    module: null,
    setting: 'advanced.CONFIGURE_SALES',
    value: 'true',
    parentValue: 'false',
  },
])('$setting $value under a parent with $parentValue', ({ strong, weak, ...violation }) => {
  async function expectRefusal(id, input, roleName, cascade = undefined) {
    const before = await readRole(organization, id);

    expect(await violations(UPDATE_ROLE, { id, input, cascade })).toEqual([{ roleName, ...violation }]);
    expect(await readRole(organization, id)).toEqual(before);
  }

  test('cannot be created', async () => {
    const input = { name: unique('child'), parentId: await organization.role(weak), ...strong };

    expect(await violations(CREATE_ROLE, { input })).toEqual([{ roleName: input.name, ...violation }]);
    expect(await organization.admin.outcome(CREATE_ROLE, { input: { ...input, ...weak } })).toBe('OK');
  });

  test('cannot come from raising the child, even with cascade', async () => {
    const name = unique('child');
    const [parent, child] = await chain(organization, weak, { name, ...weak });

    await expectRefusal(child, strong, name, true);

    expect(await changeRole(organization, parent, strong)).toBe('OK');
    expect(await changeRole(organization, child, strong)).toBe('OK');
  });

  test('cannot come from lowering the parent, unless the child is capped', async () => {
    const name = unique('child');
    const [parent, child] = await chain(organization, strong, { name, ...strong });

    await expectRefusal(parent, weak, name);

    expect(await changeRole(organization, parent, weak, true)).toBe('OK');
    const { permissions, advancedPermissions } = await readRole(organization, parent);
    expect(await readRole(organization, child)).toMatchObject({ permissions, advancedPermissions });
  });

  test('cannot come from a move, unless the same change lowers the role', async () => {
    const name = unique('child');
    const parentId = await organization.role(weak);
    const child = await organization.role({ name, ...strong });

    await expectRefusal(child, { parentId }, name, true);

    expect(await changeRole(organization, child, { parentId, ...weak })).toBe('OK');
  });
});

test('every violation of every child is listed', async () => {
  const parentId = await organization.role(patch('DEALS', PUBLIC_ALL));
  await organization.role({ name: 'Wide', parentId, ...patch('DEALS', { edit: 'ROLE' }) });
  await organization.role({ name: 'Plain', parentId });
  await organization.role({ name: 'Narrow', parentId, ...patch('DEALS', PRIVATE) });

  const listed = await violations(UPDATE_ROLE, {
    id: parentId,
    input: patch('DEALS', { access: 'PRIVATE' }),
  });

  expect(
    listed.map((entry) => `${entry.roleName} ${entry.setting} ${entry.value} ${entry.parentValue}`).sort(),
  ).toEqual(['Plain read ORGANIZATION OWNER', 'Wide edit ROLE OWNER', 'Wide read ORGANIZATION OWNER']);
});

test.each([
  ['PUBLIC', 'PRIVATE', PUBLIC_OWN, PRIVATE],
  ['PRIVATE', 'PUBLIC', PRIVATE, PUBLIC_OWN],
])('%s fits under %s when the rights are the same', async (_, __, child, parent) => {
  const [, id] = await chain(organization, patch('CONTACTS', parent), patch('CONTACTS', child));

  expect(await readModule(organization, id, 'CONTACTS')).toMatchObject(child);
});

test('the archiveAssigned that PUBLIC implies counts against the parent', async () => {
  const [, id] = await chain(organization, {}, { name: 'Implied' });

  expect(await violations(UPDATE_ROLE, { id, input: patch('PROJECTS', { access: 'PUBLIC' }) })).toEqual([
    {
      roleName: 'Implied',
      module: 'PROJECTS',
      setting: 'archiveAssigned',
      value: 'true',
      parentValue: 'false',
    },
  ]);
});

test('a role that leaves its parent is free of the ceiling in the same change', async () => {
  const [, id] = await chain(organization, {}, {});

  expect(await changeRole(organization, id, { parentId: null, ...patch('DEALS', PUBLIC_ALL) })).toBe('OK');
  expect((await readRole(organization, id)).parent).toBeNull();
});
