import { Organization } from '../support/organization';
import { chain, readRole, ROLE } from './operations';

const SETTINGS = '{ roles { id permissions { module } advancedPermissions } }';

let organization, member, own;

beforeAll(async () => {
  organization = await Organization.create();
  const advanced = { advancedPermissions: ['CONFIGURE_EMAIL'] };
  [, own] = await chain(organization, advanced, advanced, {});
  member = await organization.member(own);
});

test('every member sees the name and place of each role', async () => {
  const query = '{ roles { id name builtIn parent { id } children { id } } }';

  const roles = await member.get(query);

  expect(roles).toHaveLength(6);
  expect(roles).toEqual(await organization.admin.get(query));
});

test('administrators see the settings of every role', async () => {
  const { data, extensions } = await organization.admin.request(SETTINGS);

  expect(data.roles.filter((role) => role.permissions && role.advancedPermissions)).toHaveLength(6);
  expect(extensions?.redacted ?? []).toEqual([]);
});

test('a member sees the settings of their own role in full', async () => {
  const { data, extensions } = await member.request(ROLE, { id: own });

  expect(data.role).toEqual(await readRole(organization, own));
  expect(extensions?.redacted ?? []).toEqual([]);
});

test('the settings of other roles are withheld without an error', async () => {
  const { data, errors, extensions } = await member.request(SETTINGS);

  expect(errors).toBeUndefined();
  expect(
    data.roles.filter((role) => role.permissions || role.advancedPermissions).map((role) => role.id),
  ).toEqual([own]);
  expect(extensions.redacted.sort()).toEqual(['Role.advancedPermissions', 'Role.permissions']);
});

test('they are withheld behind relations too', async () => {
  const hidden = { permissions: null, advancedPermissions: null };

  const { data } = await member.request(
    `query ($admin: ID!) {
      me { role { parent { ...settings } children { ...settings } } }
      user(id: $admin) { role { ...settings } }
    }
    fragment settings on Role { permissions { module } advancedPermissions }`,
    { admin: organization.admin.id },
  );

  expect(data).toEqual({ me: { role: { parent: hidden, children: [hidden] } }, user: { role: hidden } });
});
