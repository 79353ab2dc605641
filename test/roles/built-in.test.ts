import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import {
  changeRole,
  DELETE_ROLE,
  patch,
  PRIVATE,
  PUBLIC_ALL,
  PUBLIC_DEFAULT,
  readModule,
  readRole,
  restrictions,
  SWITCHES_OFF,
  SWITCHES_ON,
  TEMPLATE,
} from './operations';

const PERSONAL_MODULES = ['AGENDA', 'PROJECTS', 'HR_PROFILES'];
const CONFIGURATION = ['CONFIGURE_DICTIONARIES', 'CONFIGURE_CLAUSES', 'CONFIGURE_SALES', 'CONFIGURE_EMAIL'];
const EVERYTHING = [
  ...CONFIGURATION,
  'CONFIGURE_ORGANIZATION',
  'MANAGE_SUBORDINATE_USERS',
  'MANAGE_INTEGRATIONS',
];

describe('a new organization', () => {
  let organization;

  beforeAll(async () => {
    organization = await Organization.create();
  });

  test('has three roles, none with a parent', async () => {
    const roles = await organization.admin.get(
      '{ roles { builtIn name userCount parent { id } children { id } } }',
    );

    expect(roles.sort((a, b) => a.name.localeCompare(b.name))).toEqual([
      { builtIn: 'ADMINISTRATOR', name: 'Administrator', userCount: 1, parent: null, children: [] },
      { builtIn: 'DEFAULT_USER', name: 'Default user', userCount: 0, parent: null, children: [] },
      { builtIn: 'MANAGER', name: 'Manager', userCount: 0, parent: null, children: [] },
    ]);
  });

  test.each([
    ['ADMINISTRATOR', PUBLIC_ALL, PUBLIC_ALL, SWITCHES_ON, EVERYTHING],
    ['MANAGER', PRIVATE, PUBLIC_ALL, SWITCHES_ON, CONFIGURATION],
    ['DEFAULT_USER', PRIVATE, PUBLIC_DEFAULT, SWITCHES_OFF, []],
  ])('gives %s its factory settings', async (builtIn, personal, others, switches, advanced) => {
    const role = await readRole(organization, organization.builtIn[builtIn]);

    expect(role.advancedPermissions.sort()).toEqual(advanced.toSorted());
    expect(role.permissions.map((entry) => entry.module).sort()).toEqual(Object.keys(MODULES).sort());
    for (const entry of role.permissions) {
      expect({ ...entry, fields: restrictions(entry) }).toEqual({
        module: entry.module,
        ...(PERSONAL_MODULES.includes(entry.module) ? personal : others),
        ...(MODULES[entry.module].hasTeam ? switches : SWITCHES_OFF),
        fields: {},
      });
    }
  });
});

describe('Administrator', () => {
  let organization, id;

  beforeAll(async () => {
    organization = await Organization.create();
    id = organization.builtIn.ADMINISTRATOR;
  });

  test.each([
    ['name', () => ({ name: 'Boss' })],
    ['description', () => ({ description: 'Runs the place' })],
    ['parent', () => ({ parentId: organization.builtIn.MANAGER })],
    ['rights', () => patch('DEALS', { access: 'NONE' })],
    ['fields', () => patch('DEALS', { fields: [{ field: 'amount', access: 'HIDDEN' }] })],
    ['advanced permissions', () => ({ advancedPermissions: [] })],
  ])('keeps its %s', async (_, makeInput) => {
    const before = await readRole(organization, id);

    expect(await changeRole(organization, id, makeInput(), true)).toBe('FORBIDDEN');
    expect(await readRole(organization, id)).toEqual(before);
  });

  test('cannot be deleted', async () => {
    expect(await organization.admin.outcome(DELETE_ROLE, { id })).toBe('FORBIDDEN');
  });

  test('keeps every advanced permission when its last child goes', async () => {
    const child = await organization.role({ parentId: id });
    await organization.admin.get(DELETE_ROLE, { id: child });

    expect((await readRole(organization, id)).advancedPermissions.sort()).toEqual(EVERYTHING.toSorted());
  });
});

test.each(['MANAGER', 'DEFAULT_USER'])('%s can be renamed, changed, moved and deleted', async (builtIn) => {
  const organization = await Organization.create();
  const { [builtIn]: id, ADMINISTRATOR: parentId } = organization.builtIn;
  const input = { name: 'Renamed', parentId, ...patch('CONTACTS', { access: 'PRIVATE' }) };

  expect(await changeRole(organization, id, input)).toBe('OK');
  expect(await readRole(organization, id)).toMatchObject({
    builtIn,
    name: 'Renamed',
    parent: { id: parentId },
  });
  expect(await readModule(organization, id, 'CONTACTS')).toMatchObject(PRIVATE);

  expect(await organization.admin.get(DELETE_ROLE, { id })).toBe(id);
  expect(await readRole(organization, id)).toBeNull();
});

test('new roles start from the factory settings of Default user, whatever became of it', async () => {
  const organization = await Organization.create();
  const { admin, builtIn } = organization;
  const { permissions: factory } = await readRole(organization, builtIn.DEFAULT_USER);
  const expectFactorySettings = async () => {
    expect(await admin.get(TEMPLATE)).toEqual(factory);
    expect(await readRole(organization, await organization.role())).toMatchObject({
      builtIn: null,
      permissions: factory,
      advancedPermissions: [],
    });
  };

  expect(await changeRole(organization, builtIn.DEFAULT_USER, patch('CONTACTS', { access: 'NONE' }))).toBe(
    'OK',
  );
  await expectFactorySettings();

  await admin.get(DELETE_ROLE, { id: builtIn.DEFAULT_USER });
  await expectFactorySettings();
});
