import { getNullableType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { ROOT_FIELDS } from '../guards/root-fields';
import { ASSIGN, closed, privately, runAliased, UNKNOWN_ID } from '../records/operations';
import { Client } from '../support/client';
import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { eventsOf, EXPORT, viewingAs } from './operations';

const ME = '{ me { id } }';
let organization, admin, user, own, other;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  const fields = [{ field: 'email', access: 'HIDDEN' }];
  const roleId = await organization.role({
    permissions: [privately('CONTACTS', { fields }), closed('DEALS')],
  });
  user = await organization.member(roleId, { language: 'pl' });
  own = await admin.create('CONTACTS', { email: 'own@example.com' });
  other = await admin.create('CONTACTS');
  await admin.get(ASSIGN, { id: own, add: [user.id] });
});

test.each([
  ['me', () => '{ me { id language role { name } } }'],
  [
    'a list with a hidden field',
    () => '{ contacts { totalCount nodes { id email permissions { hiddenFields } } } }',
  ],
  ['a filter by a hidden field', () => '{ contacts(filter: { email: { contains: "own" } }) { totalCount } }'],
  ['a record out of reach', () => `{ record(id: "${other}") { id } }`],
  ['a closed module', () => '{ deals { totalCount } }'],
  ['search', () => '{ search(text: "record") { totalCount } }'],
  ["other roles' permissions", () => '{ roles { name advancedPermissions } }'],
  ['an explanation', () => `{ explainAccess(recordId: "${own}") { reason message } }`],
  ['the audit log', () => '{ auditLog { totalCount } }'],
  ['the roles file', () => EXPORT],
])("gives the user's own answer for %s", async (_name, makeQuery) => {
  const viewed = await viewingAs(admin, user.id).request(makeQuery());
  expect(viewed).toEqual(await user.request(makeQuery()));
  expect(viewed).not.toEqual(await admin.request(makeQuery()));
});

test('is audited once per request', async () => {
  const events = await eventsOf(admin, () =>
    viewingAs(admin, user.id).get('{ me { id } contacts { totalCount } }'),
  );
  expect(events).toEqual([{ action: 'user.viewed_as', actorId: admin.id, subjectId: user.id, details: {} }]);
});

/** A well-typed value, which is all that a mutation needs to be reached. */
function sample(wrappedType) {
  const type = getNullableType(wrappedType);
  if (isListType(type)) return [];
  if (isEnumType(type)) return type.getValues()[0].name;
  if (isInputObjectType(type)) return samples(Object.values(type.getFields()));
  return { ID: own, Int: 1, Boolean: true, Date: '2030-01-15' }[type.name] ?? 'sample';
}
const samples = (inputs) =>
  Object.fromEntries(
    inputs.filter(({ type }) => isNonNullType(type)).map(({ name, type }) => [name, sample(type)]),
  );

test('every mutation is refused, even when viewing as an administrator', async () => {
  const mutations = ROOT_FIELDS.filter(({ operation }) => operation === 'mutation');
  expect(mutations.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['logIn', 'logOut', 'importRoles']),
  );
  const refusals = [];
  for (const { name, document, args } of mutations) {
    const { message, extensions } = await viewingAs(admin, admin.id).error(document, samples(args));
    refusals.push([name, extensions.code, message.includes('Ambit-View-As')]);
  }
  expect(refusals).toEqual(mutations.map(({ name }) => [name, 'FORBIDDEN', true]));
});

test('a change that the user may make is refused, and so is a dry run', async () => {
  const variables = { id: own, input: { name: 'Renamed' } };
  const events = await eventsOf(admin, async () => {
    expect(await viewingAs(admin, user.id).outcome(MODULES.CONTACTS.update, variables)).toBe('FORBIDDEN');
  });
  expect(events.filter(({ action }) => action !== 'user.viewed_as')).toEqual([]);
  expect(await user.get(MODULES.CONTACTS.update, variables)).toMatchObject({ id: own });

  const dryRun = ['importRoles(document: "roles: []", dryRun: true) { setting }'];
  expect(await runAliased(viewingAs(admin, admin.id), 'mutation', dryRun)).toEqual([
    { value: null, code: 'FORBIDDEN' },
  ]);
  expect(await runAliased(admin, 'mutation', dryRun)).toEqual([{ value: [], code: 'OK' }]);
});

test('only an administrator may send the header', async () => {
  const events = await eventsOf(admin, async () => {
    for (const id of [admin.id, user.id, UNKNOWN_ID])
      expect(await viewingAs(user, id).outcome(ME)).toBe('FORBIDDEN');
    expect(await viewingAs(new Client(), user.id).outcome(ME)).toBe('UNAUTHENTICATED');
  });
  expect(events).toEqual([]);
});

test('an unknown, foreign, inactive or deleted user is NOT_FOUND', async () => {
  const stranger = (await Organization.create()).admin;
  for (const id of [UNKNOWN_ID, 'nobody', '', stranger.id])
    expect(await viewingAs(admin, id).outcome(ME)).toBe('NOT_FOUND');

  const { id } = await organization.member();
  expect(await viewingAs(admin, id).get(ME)).toEqual({ id });
  await admin.get(UPDATE_USER, { id, input: { active: false } });
  expect(await viewingAs(admin, id).outcome(ME)).toBe('NOT_FOUND');
  await admin.get(DELETE_USER, { id });
  expect(await viewingAs(admin, id).outcome(ME)).toBe('NOT_FOUND');
});
