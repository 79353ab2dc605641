import { randomBytes } from 'node:crypto';
import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import {
  ADD_ACTIVITY,
  ALL_MODULES,
  ASSIGN,
  DELETE,
  listQuery,
  read,
  SEARCH,
  UPDATE_CLIENTS,
  walkPages,
} from './operations';
import { ownFieldsOf } from './own-fields';

const UNSTORABLE = ['a\0b', 'a\ud800b', '\udc00'];

let admin;
const records = {};

beforeAll(async () => {
  ({ admin } = await Organization.create());
  for (const module of ALL_MODULES) records[module] = await admin.create(module);
});

/** The outcomes of giving this input at creation and in an update. */
async function write(module, input) {
  const { create, update } = MODULES[module];
  return [
    await admin.outcome(create, { input: { name: 'Named', ...input } }),
    await admin.outcome(update, { id: records[module], input }),
  ];
}
const REFUSED = ['BAD_USER_INPUT', 'BAD_USER_INPUT'];
const filterBy = (module, filter) => admin.outcome(listQuery(module), { filter });

describe('text', () => {
  const LIMITS = ALL_MODULES.flatMap((module) => [
    { module, field: 'name', limit: 300 },
    { module, field: 'description', limit: 20_000 },
    ...ownFieldsOf(module)
      .filter(({ kind }) => kind === 'text')
      .map(({ field }) => ({ module, field, limit: 1000 })),
  ]);

  // Three bytes a character and no pattern to compress: the hardest case for an index.
  const dense = (length) =>
    String.fromCharCode(...Array.from({ length }, (_, index) => 0x4e00 + ((index * index * 7919) % 20_011)));

  test.each(LIMITS)(
    '$module $field holds $limit characters and no more',
    async ({ module, field, limit }) => {
      const text = dense(limit);
      expect(await write(module, { [field]: text })).toEqual(['OK', 'OK']);
      for (const bad of [`${text}x`, 'a\0b']) expect(await write(module, { [field]: bad })).toEqual(REFUSED);
      expect(await read(admin, module, records[module], field)).toEqual({ [field]: text });
    },
  );

  test('the longest values can be paged over', async () => {
    const orderBy = ['NAME', 'CITY', 'EMAIL'].map((field) => ({ field }));
    await admin.create('CONTACTS', { name: dense(300), city: dense(1000), email: dense(1000) });
    const { nodes } = await admin.get(listQuery('CONTACTS'), { orderBy });
    expect(await walkPages(admin, listQuery('CONTACTS'), { orderBy }, 1)).toEqual(nodes);
  });

  test.each(['', '  \t', null])('a name cannot be %j', async (name) => {
    expect(await write('CONTACTS', { name })).toEqual(REFUSED);
  });

  test.each(UNSTORABLE)('%j is refused wherever text is taken', async (text) => {
    for (const field of ['name', 'description', 'city'])
      expect(await write('CONTACTS', { [field]: text })).toEqual(REFUSED);
    for (const condition of [{ eq: text }, { in: [text] }, { contains: text }]) {
      expect(await filterBy('CONTACTS', { or: [{ city: condition }] })).toBe('BAD_USER_INPUT');
    }
    expect(await admin.outcome(SEARCH, { text })).toBe('BAD_USER_INPUT');
    const input = { recordId: records.CONTACTS, kind: 'NOTE', body: text };
    expect(await admin.outcome(ADD_ACTIVITY, { input })).toBe('BAD_USER_INPUT');
  });

  test.each(["'); DROP TABLE records; --", '$1 :name ?', '<b>"\\', '+48 600 100 200', '007', '👩‍👩‍👧 é'])(
    '%j is stored as it is',
    async (text) => {
      const input = { name: text, email: text, phone: text };
      expect(
        await read(admin, 'CONTACTS', await admin.create('CONTACTS', input), 'name email phone'),
      ).toEqual(input);
    },
  );
});

describe.each([
  {
    module: 'DEALS',
    field: 'amount',
    good: [
      ['12.5', '12.50'],
      [12.5, '12.50'],
      [7, '7.00'],
      ['0', '0.00'],
      ['-0.01', '-0.01'],
      ['999999999999.99', '999999999999.99'],
    ],
    bad: ['1.005', 0.001, '9'.repeat(40), 1e300, '1e400', 'NaN', 'Infinity', '', '1,5', '0x10', true, {}],
  },
  {
    module: 'DEALS',
    field: 'closesOn',
    good: [
      ['2032-02-29', '2032-02-29'],
      ['1900-01-01', '1900-01-01'],
      ['9999-12-31', '9999-12-31'],
    ],
    bad: [
      '2031-02-29',
      '2031-04-31',
      '2031-13-01',
      '0000-01-01',
      '31-01-01',
      '2031-01-01T00:00:00Z',
      'today',
      '',
      20310101,
    ],
  },
  {
    module: 'AGENDA',
    field: 'startsAt',
    good: [
      ['2031-06-01T12:00:00+02:00', '2031-06-01T10:00:00.000Z'],
      ['2031-12-31T23:30:00.5-01:00', '2032-01-01T00:30:00.500Z'],
    ],
    bad: ['2031-02-30T00:00:00Z', '2031-01-01T25:00:00Z', '2031-01-01T10:00:00', '2031-01-01', 'now', ''],
  },
])('$field', ({ module, field, good, bad }) => {
  test.each(good)('%j reads back as %j', async (given, stored) => {
    const id = await admin.create(module, { [field]: given });
    expect(await read(admin, module, id, field)).toEqual({ [field]: stored });
    expect(await filterBy(module, { [field]: { gte: given } })).toBe('OK');
  });

  test.each(bad)('%j is refused', async (value) => {
    expect(await write(module, { [field]: value })).toEqual(REFUSED);
    expect(await filterBy(module, { [field]: { gte: value } })).toBe('BAD_USER_INPUT');
  });
});

describe('input at the edge is either served or refused, never an internal error', () => {
  const expectHandled = (outcome) =>
    expect(['OK', 'BAD_USER_INPUT', 'NOT_FOUND', 'QUERY_TOO_COMPLEX']).toContain(outcome);

  test.each([
    ['AGENDA', 'startsAt', '0000-01-01T00:00:00Z'],
    ['AGENDA', 'startsAt', '0001-01-01T00:00:00+14:00'],
    ['AGENDA', 'startsAt', '9999-12-31T23:59:59-12:00'],
    ['AGENDA', 'startsAt', '2016-12-31T23:59:60Z'],
    ['AGENDA', 'startsAt', '2031-01-01T00:00:00.123456789+23:59'],
    ['DEALS', 'closesOn', '0001-01-01'],
    ...[13, 14, 16, 18, 20].map((digits) => ['DEALS', 'amount', `${'9'.repeat(digits)}.99`]),
  ])('%s %s %s', async (module, field, value) => {
    (await write(module, { [field]: value })).forEach(expectHandled);
    expectHandled(await filterBy(module, { [field]: { lte: value } }));
    const orderBy = [{ field: ownFieldsOf(module).find((own) => own.field === field).sortField }];
    const query = listQuery(module, field);
    const { edges } = await admin.get(query, { orderBy });
    for (const { cursor } of [edges[0], edges.at(-1)]) await admin.get(query, { orderBy, after: cursor });
  });

  test.each(['', '\0', '\ud800', 'x'.repeat(5000)].map((id) => [JSON.stringify(id.slice(0, 5)), id]))(
    'the id %s',
    async (_, id) => {
      expectHandled(await admin.outcome('query ($id: ID!) { record(id: $id) { id } }', { id }));
      expectHandled(await admin.outcome(DELETE, { id }));
      expectHandled(await admin.outcome(ASSIGN, { id: records.DEALS, remove: [id] }));
      expectHandled(await admin.outcome(UPDATE_CLIENTS, { id: records.PROJECTS, remove: [id] }));
      expectHandled(await filterBy('DEALS', { contactId: { in: [id] }, assigneeId: { eq: id } }));
      (await write('DEALS', { contactId: id, statusId: id })).forEach(expectHandled);
    },
  );

  test('an id in capitals', async () => {
    const [id, user] = [records.DEALS, admin.id].map((value) => value.toUpperCase());
    expectHandled(await admin.outcome(ASSIGN, { id, add: [user] }));
    expectHandled(await admin.outcome(ASSIGN, { id: records.DEALS, add: [user, admin.id] }));
  });

  test.each([
    [
      'a deep filter',
      () => Array.from({ length: 1500 }).reduce((inner) => ({ and: [inner] }), { name: { eq: 'x' } }),
    ],
    [
      'a wide filter',
      () => ({ or: Array.from({ length: 3000 }, (_, index) => ({ name: { eq: `${index}` } })) }),
    ],
    ['a long list of values', () => ({ name: { in: Array(70_000).fill('x') } })],
    ['a long pattern', () => ({ name: { contains: randomBytes(50_000).toString('hex') } })],
  ])('%s', async (_, filter) => {
    expectHandled(await filterBy('CONTACTS', filter()));
  });

  test('null for every optional argument, and empty or repeated ones', async () => {
    const id = records.PROJECTS;
    for (const [operation, variables] of [
      [listQuery('DEALS'), { filter: null, orderBy: null, archived: null, first: null, after: null }],
      [listQuery('DEALS'), { orderBy: [{ field: 'NAME', direction: null }, { field: 'NAME' }], after: '' }],
      [SEARCH, { text: '', modules: null, archived: null }],
      [SEARCH, { text: 'x', modules: [] }],
      [ASSIGN, { id, add: null, remove: null }],
      [UPDATE_CLIENTS, { id, add: null, remove: null }],
      [MODULES.PROJECTS.update, { id, input: {}, expectedVersion: null }],
      [
        MODULES.PROJECTS.create,
        { input: { name: 'Nulls', assigneeIds: null, clientIds: null, statusId: null } },
      ],
    ]) {
      expectHandled(await admin.outcome(operation, variables));
    }
  });
});
