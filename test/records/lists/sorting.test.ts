import { Client } from '../../support/client';
import { Organization, PASSWORD, SIGN_UP, unique } from '../../support/organization';
import { closed, DELETE, listQuery, restrict, walkPages } from '../operations';

const SET_LANGUAGE =
  'mutation ($language: String) { updateOrganization(input: { language: $language }) { language } }';
const MOVE = 'mutation ($id: ID!, $position: Int!) { moveStatus(id: $id, position: $position) { id } }';
const ADD_FIELD = 'mutation ($input: CreateCustomFieldInput!) { createCustomField(input: $input) { id } }';

/** Two to a page, so that every cursor is tried too. */
const namesBy = async (member, module, ...orderBy) =>
  (await walkPages(member, listQuery(module), { orderBy }, 2)).map(({ name }) => name);

describe("text sorts by the organization's language", () => {
  const POLISH = ['Czarnecki', 'Ćwik', 'Lis', 'Łapa', 'Zych', 'Źrebiec', 'Żak'];
  const ENGLISH = ['Ćwik', 'Czarnecki', 'Łapa', 'Lis', 'Żak', 'Źrebiec', 'Zych'];

  test('in names, own fields, custom fields and the directory', async () => {
    const organization = await Organization.create();
    const { admin } = organization;
    await admin.get(ADD_FIELD, { input: { module: 'CONTACTS', key: 'town', label: 'Town', type: 'TEXT' } });
    for (const name of POLISH.toSorted()) {
      await admin.create('CONTACTS', { name, city: name, companyName: name, custom: { town: name } });
      await organization.member(undefined, { lastName: name });
    }

    for (const [language, expected] of [
      ['en', ENGLISH],
      ['pl', POLISH],
    ] as const) {
      expect(await admin.get(SET_LANGUAGE, { language })).toEqual({ language });
      for (const order of [
        { field: 'NAME' },
        { field: 'CITY' },
        { field: 'COMPANY_NAME' },
        { field: 'CUSTOM', key: 'town' },
      ]) {
        expect(await namesBy(admin, 'CONTACTS', order)).toEqual(expected);
        expect(await namesBy(admin, 'CONTACTS', { ...order, direction: 'DESC' })).toEqual(
          expected.toReversed(),
        );
      }
      const { nodes } = await admin.get('{ users { nodes { lastName } } }');
      expect(nodes.map(({ lastName }) => lastName).filter((name) => name !== 'Founder')).toEqual(expected);
    }
  });

  test("a new organization takes its founder's", async () => {
    const slug = unique('org');
    const founder = { firstName: 'A', lastName: 'B', email: 'a@example.com', password: PASSWORD };
    const { token } = await new Client().get(SIGN_UP, {
      input: { organizationName: slug, slug, ...founder, language: 'pl' },
    });
    expect(await new Client(token).get('{ organization { language timeZone } }')).toEqual({
      language: 'pl',
      timeZone: null,
    });
  });
});

describe('statuses', () => {
  let organization, admin;
  const statuses = () => admin.get('{ statuses(module: CONTACTS) { id name } }');
  const names = async () => (await statuses()).map(({ name }) => name);

  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    await admin.create('CONTACTS', { name: 'None' });
    for (const { id, name } of (await statuses()).toReversed())
      await admin.create('CONTACTS', { name, statusId: id });
  });

  test('sort records in their own order, which moveStatus changes', async () => {
    expect(await namesBy(admin, 'CONTACTS', { field: 'STATUS' })).toEqual([
      'Lead',
      'Customer',
      'Former customer',
      'None',
    ]);

    await admin.get(MOVE, { id: (await statuses())[0].id, position: 2 });
    expect(await names()).toEqual(['Customer', 'Former customer', 'Lead']);
    expect(await namesBy(admin, 'CONTACTS', { field: 'STATUS', direction: 'DESC' })).toEqual([
      'Lead',
      'Former customer',
      'Customer',
      'None',
    ]);

    await admin.get('mutation { createStatus(module: CONTACTS, name: "Added") { id } }');
    expect((await names()).at(-1)).toBe('Added');
  });

  test('move only to a place that exists, and only for who may configure the module', async () => {
    const before = await statuses();
    const { id } = before[1];
    const configurer = (...permissions) =>
      organization
        .role({ advancedPermissions: ['CONFIGURE_DICTIONARIES'], permissions })
        .then((role) => organization.member(role));

    for (const position of [-1, before.length])
      expect(await admin.outcome(MOVE, { id, position })).toBe('BAD_USER_INPUT');
    expect(await (await organization.member()).outcome(MOVE, { id, position: 0 })).toBe('FORBIDDEN');
    expect(await (await configurer(closed('CONTACTS'))).outcome(MOVE, { id, position: 0 })).toBe('FORBIDDEN');
    expect(await statuses()).toEqual(before);

    expect(await (await configurer()).outcome(MOVE, { id, position: 0 })).toBe('OK');
    expect((await statuses())[0].id).toBe(id);
  });

  test('cannot sort for a role from which they are hidden', async () => {
    const orderBy = [{ field: 'STATUS' }];
    const outcome = async (access) =>
      (await organization.memberWith(restrict('CONTACTS', access, ['status']))).outcome(
        listQuery('CONTACTS'),
        { orderBy },
      );
    expect([await outcome('READ'), await outcome('HIDDEN')]).toEqual(['OK', 'FORBIDDEN']);
  });
});

describe('custom fields', () => {
  const VALUES = {
    NUMBER: [-1e21, -2.5, 1e-7, 9, 10, 1e300],
    DATE: ['0999-12-31', '2029-12-31', '2030-01-01', '2030-01-10', '2030-10-01', '2031-01-01'],
    TEXT: ['10', '9', 'a', 'B', 'c', 'D'],
  };
  const NAMES = ['0', '1', '2', '3', '4', '5'];
  let organization, admin;

  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    for (const type of Object.keys(VALUES))
      await admin.get(ADD_FIELD, { input: { module: 'DEALS', key: type, label: type, type } });
    // The same key, of another type.
    await admin.get(ADD_FIELD, { input: { module: 'OFFERS', key: 'NUMBER', label: 'Text', type: 'TEXT' } });
    await admin.create('OFFERS', { custom: { NUMBER: 'not one' } });
    await admin.create('DEALS', { name: 'Empty' });
    for (const place of [3, 0, 5, 1, 4, 2]) {
      const custom = Object.fromEntries(Object.entries(VALUES).map(([key, values]) => [key, values[place]]));
      await admin.create('DEALS', { name: NAMES[place], custom });
    }
  });

  test.each(Object.keys(VALUES))('sort as a %s, with empty ones last', async (key) => {
    expect(await namesBy(admin, 'DEALS', { field: 'CUSTOM', key })).toEqual([...NAMES, 'Empty']);
    expect(await namesBy(admin, 'DEALS', { field: 'CUSTOM', key, direction: 'DESC' })).toEqual([
      ...NAMES.toReversed(),
      'Empty',
    ]);
  });

  test.each([{ field: 'CUSTOM' }, { field: 'CUSTOM', key: 'unknown' }, { field: 'NAME', key: 'TEXT' }])(
    'refuse the order %j',
    async (order) => {
      expect(await admin.outcome(listQuery('DEALS'), { orderBy: [order] })).toBe('BAD_USER_INPUT');
    },
  );

  test("refuse another field's cursor, and a hidden field", async () => {
    const by = (key) => ({ orderBy: [{ field: 'CUSTOM', key }], first: 1 });
    const after = (await admin.get(listQuery('DEALS'), by('NUMBER'))).pageInfo.endCursor;
    expect(await admin.outcome(listQuery('DEALS'), { ...by('DATE'), after })).toBe('BAD_USER_INPUT');

    const member = await organization.memberWith(restrict('DEALS', 'HIDDEN', ['custom.NUMBER']));
    expect(await member.outcome(listQuery('DEALS'), by('NUMBER'))).toBe('FORBIDDEN');
    expect(await member.outcome(listQuery('DEALS'), by('DATE'))).toBe('OK');
  });

  test('follow an update', async () => {
    const id = await admin.create('DEALS', { name: 'Mover', custom: { NUMBER: 9.5 } });
    const placeAfter = async (NUMBER) => {
      await admin.get(
        'mutation ($id: ID!, $custom: JSON) { updateDeal(id: $id, input: { custom: $custom }) { id } }',
        { id, custom: { NUMBER } },
      );
      return (await namesBy(admin, 'DEALS', { field: 'CUSTOM', key: 'NUMBER' })).indexOf('Mover');
    };
    expect([await placeAfter(9.5), await placeAfter(-3), await placeAfter(null)]).toEqual([4, 1, 7]);
  });
});

test('texts that differ only beyond what an index holds are each listed once, and told apart by a filter', async () => {
  const { admin } = await Organization.create();
  const textOf = (name) => 'ż'.repeat(600) + name;
  for (const name of ['c', 'a', 'b'])
    await admin.create('CONTACTS', { name, city: textOf(name), email: textOf(name) });
  await admin.create('CONTACTS', { name: 'short', city: 'ż' });

  expect(await namesBy(admin, 'CONTACTS', { field: 'CITY' })).toEqual(['short', 'c', 'a', 'b']);
  expect(await namesBy(admin, 'CONTACTS', { field: 'CITY' }, { field: 'NAME' })).toEqual(['short', ...'abc']);
  for (const filter of [{ city: { eq: textOf('a') } }, { email: { in: [textOf('a').toUpperCase()] } }])
    expect((await admin.get(listQuery('CONTACTS'), { filter })).nodes).toMatchObject([{ name: 'a' }]);
});

describe('a cursor', () => {
  test.each(['ASC', 'DESC'])('by status %s loses nothing when the statuses change', async (direction) => {
    const { admin } = await Organization.create();
    const [unused, early, late] = (await admin.get('{ statuses(module: CONTACTS) { id } }')).map(
      ({ id }) => id,
    );
    for (const statusId of [early, early, late, late]) await admin.create('CONTACTS', { statusId });
    const pageOf = (variables) =>
      admin.get(listQuery('CONTACTS'), { orderBy: [{ field: 'STATUS', direction }], ...variables });
    const { nodes, edges } = await pageOf({});
    const rest = async () => (await pageOf({ after: edges[2].cursor })).nodes;
    const remove = (id) => admin.get('mutation ($id: ID!) { deleteStatus(id: $id) }', { id });

    await admin.get(MOVE, { id: unused, position: 2 });
    expect(await rest()).toEqual(nodes.slice(3));
    await remove(unused);
    expect(await rest()).toEqual(nodes.slice(3));

    for (const { id } of nodes.slice(2)) await admin.get(DELETE, { id });
    await remove(direction === 'ASC' ? late : early);
    expect(await rest()).toEqual(nodes.slice(0, 2));
  });

  test('by text is refused once the language sorts otherwise', async () => {
    const { admin } = await Organization.create();
    await admin.create('CONTACTS');
    const orderBy = [{ field: 'NAME' }];
    const { edges } = await admin.get(listQuery('CONTACTS'), { orderBy });
    const outcomeIn = async (language) => {
      await admin.get(SET_LANGUAGE, { language });
      return admin.outcome(listQuery('CONTACTS'), { orderBy, after: edges[0].cursor });
    };
    expect([await outcomeIn('de-AT'), await outcomeIn('pl-PL')]).toEqual(['OK', 'BAD_USER_INPUT']);
    for (const language of ['polski', 'xx'])
      expect(await admin.outcome(SET_LANGUAGE, { language })).toBe('BAD_USER_INPUT');
  });
});
