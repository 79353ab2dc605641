import { Organization } from '../support/organization';
import { changeRole, patch, readModule, restrictions } from './operations';

const OWN_FIELDS = {
  AGENDA: ['startsAt', 'endsAt', 'location', 'contact'],
  CONTACTS: ['email', 'phone', 'companyName', 'city'],
  CAMPAIGNS: ['channel', 'budget', 'startsOn', 'endsOn'],
  PROJECTS: ['budget', 'startsOn', 'dueOn'],
  HR_PROFILES: ['jobTitle', 'location', 'salary', 'startsOn'],
  DEALS: ['amount', 'closesOn', 'contact'],
  OFFERS: ['amount', 'validUntil', 'deal'],
};

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

const restrict = (module, accessByField) =>
  patch(module, { fields: Object.entries(accessByField).map(([field, access]) => ({ field, access })) });

test.each(Object.entries(OWN_FIELDS))('%s lists the fields that can be restricted', async (module, own) => {
  const names = ['description', 'status', ...own];
  const id = await organization.role();
  const { fields } = await readModule(organization, id, module);
  const allHidden = Object.fromEntries(fields.map(({ field }) => [field, 'HIDDEN']));

  expect(fields).toEqual(expect.arrayContaining(names.map((field) => ({ field, access: 'WRITE' }))));
  expect(await changeRole(organization, id, restrict(module, allHidden))).toBe('OK');
  expect(restrictions(await readModule(organization, id, module))).toEqual(allHidden);
});

test('a patch changes only the fields it names, in the module it names', async () => {
  const id = await organization.role(
    restrict('DEALS', { amount: 'HIDDEN', status: 'READ', contact: 'HIDDEN' }),
  );

  expect(await changeRole(organization, id, restrict('DEALS', { contact: 'WRITE', closesOn: 'READ' }))).toBe(
    'OK',
  );

  expect(restrictions(await readModule(organization, id, 'DEALS'))).toEqual({
    amount: 'HIDDEN',
    status: 'READ',
    closesOn: 'READ',
  });
  expect(restrictions(await readModule(organization, id, 'OFFERS'))).toEqual({});
});

test('a restriction survives changes of access', async () => {
  const id = await organization.role(restrict('CONTACTS', { phone: 'HIDDEN' }));

  for (const settings of [{ access: 'NONE' }, { access: 'PRIVATE' }, { access: 'PUBLIC', fields: [] }]) {
    expect(await changeRole(organization, id, patch('CONTACTS', settings))).toBe('OK');
  }

  expect(restrictions(await readModule(organization, id, 'CONTACTS'))).toEqual({ phone: 'HIDDEN' });
});

test.each([
  ['CONTACTS', 'name'],
  ['CONTACTS', 'assignees'],
  ['CONTACTS', 'createdAt'],
  ['CONTACTS', 'deals'],
  ['CONTACTS', 'amount'],
  ['CONTACTS', 'Email'],
  ['CONTACTS', 'custom.unknown'],
  ['CONTACTS', '__proto__'],
  ['CONTACTS', 'constructor'],
  ['CONTACTS', ''],
  ['DEALS', 'contactId'],
  ['DEALS', 'currency'],
  ['PROJECTS', 'clients'],
  ['OFFERS', 'number'],
])('%s has no restrictable field "%s"', async (module, field) => {
  const input = patch(module, { fields: [{ field, access: 'HIDDEN' }] });

  expect(await changeRole(organization, organization.builtIn.MANAGER, input)).toBe('BAD_USER_INPUT');
});
