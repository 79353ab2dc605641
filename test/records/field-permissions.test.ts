import { MODULES } from '../support/modules';
import { Organization, UPDATE_ROLE } from '../support/organization';
import {
  ADD_ACTIVITY,
  ALL_MODULES,
  listNames,
  listQuery,
  read,
  recordQuery,
  restrict,
  sorted,
} from './operations';
import { ownFieldsOf, restrictableFields, sampleValues } from './own-fields';

let organization, admin, blind, reader;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  const memberWith = (access) =>
    organization.memberWith(
      ...ALL_MODULES.map((module) => restrict(module, access, restrictableFields(module))),
    );
  blind = await memberWith('HIDDEN');
  reader = await memberWith('READ');
});

async function answer(member, query, variables = {}) {
  const { data, errors, extensions } = await member.request(query, variables);
  expect(errors).toBeUndefined();
  return { data, redacted: sorted(extensions?.redacted ?? []) };
}

describe.each(ALL_MODULES)('%s', (module) => {
  const { type, list, create, update } = MODULES[module];
  const values = { description: 'Confidential', ...sampleValues(module, 'low') };
  const fields = [...Object.keys(values), 'status'];
  const selection = `name ${Object.keys(values).join(' ')} status { id }`;
  let id, input, whole;

  beforeAll(async () => {
    const [status] = await admin.get(`{ statuses(module: ${module}) { id } }`);
    input = { ...values, statusId: status.id };
    id = await admin.create(module, { name: 'Known', ...input });
    whole = { name: 'Known', ...values, status };
  });

  test('hidden fields are null and named in redacted; read-only ones show', async () => {
    const withheld = { name: 'Known', ...Object.fromEntries(fields.map((field) => [field, null])) };
    const query = `query ($id: ID!) {
      record(id: $id) { ...Fields }
      ${list} { nodes { ...Fields } edges { node { ...Fields } } }
      search(text: "Known", modules: [${module}]) { nodes { ...Fields } }
    }
    fragment Fields on ${type} { ${selection} }`;
    const everywhere = (node) => ({
      record: node,
      [list]: { nodes: [node], edges: [{ node }] },
      search: { nodes: [node] },
    });
    expect(await answer(reader, query, { id })).toEqual({ data: everywhere(whole), redacted: [] });
    expect(await answer(blind, query, { id })).toEqual({
      data: everywhere(withheld),
      redacted: sorted(fields.map((field) => `${type}.${field}`)),
    });
  });

  test('the flags name the restricted fields', async () => {
    const flags = async (member) => {
      const { permissions } = await read(member, module, id, 'permissions { hiddenFields readOnlyFields }');
      return [sorted(permissions.hiddenFields), sorted(permissions.readOnlyFields)];
    };
    const all = sorted(restrictableFields(module));
    expect(await flags(blind)).toEqual([all, []]);
    expect(await flags(reader)).toEqual([[], all]);
    expect(await flags(admin)).toEqual([[], []]);
  });

  test('a hidden field can be neither filtered nor sorted by; a read-only one can', async () => {
    const requests = [
      ...Object.keys(input).map((key) => ({ filter: { [key]: { isNull: false } } })),
      ...ownFieldsOf(module).map(({ sortField }) => ({ orderBy: [{ field: sortField }] })),
    ];
    for (const variables of requests) {
      expect([variables, await blind.outcome(listQuery(module), variables)]).toEqual([
        variables,
        'FORBIDDEN',
      ]);
      expect(await listNames(reader, module, variables)).toEqual(['Known']);
    }
    const byName = { filter: { name: { eq: 'Known' } }, orderBy: [{ field: 'NAME' }] };
    expect(await listNames(blind, module, byName)).toEqual(['Known']);
  });

  test('input for a restricted field, even null, is refused with the names of the fields', async () => {
    const nulls = Object.fromEntries(Object.keys(input).map((key) => [key, null]));
    for (const member of [blind, reader]) {
      for (const mutation of [create, update]) {
        for (const given of [input, nulls]) {
          const { extensions } = await member.error(mutation, { id, input: { name: 'Refused', ...given } });
          expect([extensions.code, sorted(extensions.fields)]).toEqual(['FORBIDDEN', sorted(fields)]);
        }
      }
    }
    expect(await listNames(admin, module)).toEqual(['Known']);
    expect(await read(admin, module, id, selection)).toEqual(whole);
  });

  test('the other fields stay writable, and writing them keeps the hidden values', async () => {
    await blind.create(module);
    await blind.get(update, { id, input: { name: 'Renamed' } });
    expect(await read(admin, module, id, selection)).toEqual({ ...whole, name: 'Renamed' });
  });
});

describe('with only the e-mail address of contacts hidden', () => {
  const EMAIL = 'secret@example.com';
  const CONTACTS = listQuery('CONTACTS');
  let member, roleId, id;

  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    roleId = await organization.role({ permissions: [restrict('CONTACTS', 'HIDDEN', ['email'])] });
    member = await organization.member(roleId);
    id = await admin.create('CONTACTS', { name: 'Filled', email: EMAIL, city: 'Kalisz' });
    await admin.create('CONTACTS', { name: 'Blank' });
    const dealId = await member.create('DEALS', { contactId: id });
    await member.create('OFFERS', { dealId });
    await member.create('AGENDA', { contactId: id });
    await admin.create('PROJECTS', { assigneeIds: [member.id], clientIds: [id] });
    await admin.get(ADD_ACTIVITY, { input: { recordId: id, kind: 'NOTE', body: 'Called' } });
  });

  test.each([
    '{ contacts { nodes { other: email } } }',
    '{ deals { nodes { contact { email } } } }',
    '{ offers { nodes { deal { contact { email } } } } }',
    '{ agendaEvents { nodes { contact { email } } } }',
    '{ projects { nodes { clients { nodes { email } } } } }',
    '{ contacts { nodes { deals { nodes { contact { email } } } } } }',
    '{ activities { nodes { record { ... on Contact { email } } } } }',
    'mutation { updateContact(id: "ID", input: { city: "Kalisz" }) { email } }',
    'mutation { updateAssignees(recordId: "ID", add: []) { ... on Contact { email } } }',
    'mutation { unarchiveRecord(id: "ID") { ... on Contact { email } } }',
    'mutation { addActivity(input: { recordId: "ID", kind: NOTE, body: "x" }) { record { ... on Contact { email } } } }',
  ])('it does not come back through %s', async (template) => {
    const query = template.replace('ID', id);
    const [open, withheld] = [await answer(admin, query), await answer(member, query)];
    expect(JSON.stringify(open.data)).toContain(EMAIL);
    expect(open.redacted).toEqual([]);
    expect(JSON.stringify(withheld.data)).not.toContain(EMAIL);
    expect(withheld.redacted).toEqual(['Contact.email']);
  });

  test.each([
    [
      'it has no value',
      '{ contacts(filter: { name: { eq: "Blank" } }) { nodes { email } } }',
      ['Contact.email'],
    ],
    ['it is not selected', '{ contacts { nodes { name city } } }', []],
    ['it is skipped', '{ contacts { nodes { name email @skip(if: true) } } }', []],
    ['no record is returned', '{ contacts(filter: { name: { eq: "Nobody" } }) { nodes { email } } }', []],
  ])('redacted when %s', async (_, query, redacted) => {
    expect((await answer(member, query)).redacted).toEqual(redacted);
  });

  test.each([
    ['and', (leaf) => ({ and: [leaf] })],
    ['or', (leaf) => ({ or: [{ name: { eq: 'Filled' } }, leaf] })],
    ['an alternative that always holds', (leaf) => ({ or: [{}, leaf] })],
    ['a filter that never holds', (leaf) => ({ or: [], and: [leaf] })],
    ['four levels', (leaf) => ({ or: [{ and: [{ or: [{ and: [leaf] }] }] }] })],
  ])('a filter on it is refused inside %s', async (_, nest) => {
    expect(await member.outcome(CONTACTS, { filter: nest({ email: { contains: 's' } }) })).toBe('FORBIDDEN');
    expect(await member.outcome(CONTACTS, { filter: nest({ city: { contains: 's' } }) })).toBe('OK');
  });

  test('it is refused as a later key of an order', async () => {
    const orderBy = (last) => ['NAME', 'CITY', last].map((field) => ({ field }));
    expect(await member.outcome(CONTACTS, { orderBy: orderBy('EMAIL') })).toBe('FORBIDDEN');
    expect(await member.outcome(CONTACTS, { orderBy: orderBy('PHONE') })).toBe('OK');
  });

  test('cursors do not depend on it, and a cursor ordered by it is of no use', async () => {
    const cursors = async () => {
      const orders = [[], [{ field: 'NAME' }], [{ field: 'CITY' }]];
      return Promise.all(orders.map(async (orderBy) => (await member.get(CONTACTS, { orderBy })).edges));
    };
    const before = await cursors();
    await admin.get(MODULES.CONTACTS.update, { id, input: { email: `another.${EMAIL}` } });
    expect(await cursors()).toEqual(before);

    const orderBy = [{ field: 'EMAIL' }];
    const { endCursor: after } = (await admin.get(CONTACTS, { orderBy, first: 1 })).pageInfo;
    expect(await member.outcome(CONTACTS, { orderBy, after })).toBe('FORBIDDEN');
    expect(await member.outcome(CONTACTS, { orderBy: [{ field: 'CITY' }], after })).toBe('BAD_USER_INPUT');
  });

  test('the refusal names only the restricted field, and not its value', async () => {
    const error = await member.error(MODULES.CONTACTS.update, { id, input: { city: 'Lublin', email: 'x' } });
    expect(error.extensions).toMatchObject({ code: 'FORBIDDEN', fields: ['email'] });
    expect(JSON.stringify(error)).not.toContain(EMAIL);
    expect(await read(admin, 'CONTACTS', id, 'city')).toEqual({ city: 'Kalisz' });
  });

  test('a change of the role holds from the next request', async () => {
    const emailUnder = async (access) => {
      await admin.get(UPDATE_ROLE, {
        id: roleId,
        input: { permissions: [restrict('CONTACTS', access, ['email'])] },
      });
      return (await member.get(recordQuery('CONTACTS', 'email'), { id })).email;
    };
    expect(await emailUnder('READ')).toContain(EMAIL);
    expect(await emailUnder('HIDDEN')).toBeNull();
  });
});
