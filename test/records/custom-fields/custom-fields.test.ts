import { MODULES } from '../../support/modules';
import { Organization } from '../../support/organization';
import { CREATE_FIELD, CUSTOM_FIELDS, defineFields } from '../../workplace/operations';
import { ALL_MODULES, createAll, listNames, listQuery, namesOn, read, SEARCH, sorted } from '../operations';

const TYPES = { tier: 'TEXT', seats: 'NUMBER', vip: 'BOOLEAN', since: 'DATE' };
const VALUES = { tier: 'Złoty', seats: -12.345, vip: false, since: '2024-02-29' };

let admin, stranger;
const customOf = async (module, id) => (await read(admin, module, id, 'custom')).custom;
const patch = (module, id, custom) => admin.outcome(MODULES[module].update, { id, input: { custom } });
const matching = async (module, filter) => sorted(await listNames(admin, module, { filter }));

beforeAll(async () => {
  admin = (await Organization.create()).admin;
  stranger = (await Organization.create()).admin;
  for (const module of ALL_MODULES) await defineFields(admin, module, TYPES);
});

describe('values', () => {
  test.each(ALL_MODULES)('of every type are stored, patched and filtered in %s', async (module) => {
    const id = await admin.create(module, { name: 'Filled', custom: VALUES });
    expect(await customOf(module, id)).toEqual(VALUES);
    expect(await patch(module, id, { seats: 0, since: null })).toBe('OK');
    await admin.get(MODULES[module].update, { id, input: { description: 'Other fields leave them be.' } });
    expect(await customOf(module, id)).toEqual({ tier: 'Złoty', seats: 0, vip: false });
    expect(await matching(module, { custom: [{ key: 'seats', eq: 0 }] })).toEqual(['Filled']);
  });

  test.each([undefined, null, {}, { tier: null }])('start empty from %j', async (custom) => {
    expect(await customOf('DEALS', await admin.create('DEALS', { custom }))).toEqual({});
  });

  test('can be written as literals', async () => {
    const created = await admin.get(`mutation {
      createDeal(input: { name: "Literal", custom: { tier: "Złoty", seats: -12.345, vip: false, since: "2024-02-29" } }) { custom }
    }`);
    expect(created.custom).toEqual(VALUES);
  });

  test.each([
    ['a number as text', { tier: 1 }],
    ['an object as text', { tier: { a: 'b' } }],
    ['text with NUL', { tier: 'a\0b' }],
    ['text with a lone surrogate', { tier: '\ud800' }],
    ['text as a number', { seats: '1' }],
    ['a list as a number', { seats: [1] }],
    ['text as a boolean', { vip: 'true' }],
    ['a day that does not exist', { since: '2023-02-29' }],
    ['a time as a date', { since: '2024-01-01T00:00:00Z' }],
    ['an unknown key beside a known one', { seats: 5, colour: 'red' }],
    ['an unknown key set to null', { colour: null }],
    ['a key in the wrong case', { Tier: 'a' }],
    ['a list for the whole', []],
    ['text for the whole', 'tier'],
  ])('refuse %s', async (_, custom) => {
    expect(await admin.outcome(MODULES.DEALS.create, { input: { name: 'Bad', custom } })).toBe(
      'BAD_USER_INPUT',
    );
    const id = await admin.create('DEALS', { custom: VALUES });
    expect(await patch('DEALS', id, custom)).toBe('BAD_USER_INPUT');
    expect(await customOf('DEALS', id)).toEqual(VALUES);
  });

  test('are not cleared all at once by null', async () => {
    expect(await patch('DEALS', await admin.create('DEALS', { custom: VALUES }), null)).toBe(
      'BAD_USER_INPUT',
    );
  });

  test('of text have at most 1,000 characters', async () => {
    const id = await admin.create('DEALS');
    expect(await patch('DEALS', id, { tier: '🥐'.repeat(1000) })).toBe('OK');
    expect(await patch('DEALS', id, { tier: 'x'.repeat(1001) })).toBe('BAD_USER_INPUT');
  });

  test('survive simultaneous patches of other keys', async () => {
    const id = await admin.create('DEALS');
    await Promise.all(Object.entries(VALUES).map(([key, value]) => patch('DEALS', id, { [key]: value })));
    expect(await customOf('DEALS', id)).toEqual(VALUES);
  });
});

describe('filters and search', () => {
  const within = (filter) => ({ description: { eq: 'Sample' }, ...filter });

  beforeAll(async () => {
    for (const [name, custom] of Object.entries({
      a: { tier: 'Łódź 100%', seats: 9, vip: true, since: '2024-01-31' },
      b: { tier: 'Maria', seats: 10, vip: false, since: '2024-02-01' },
      c: { tier: 'lato', seats: 7654.5 },
      d: {},
    })) {
      await admin.create('CONTACTS', { name, description: 'Sample', custom });
    }
  });

  test.each([
    [{ key: 'tier', eq: 'Maria' }, 'b'],
    [{ key: 'tier', eq: 'maria' }, ''],
    [{ key: 'tier', contains: 'ŁÓDŹ' }, 'a'],
    [{ key: 'tier', contains: '%' }, 'a'],
    [{ key: 'tier', lte: 'm' }, 'ac'],
    [{ key: 'seats', eq: 7654.5 }, 'c'],
    [{ key: 'seats', gte: 10 }, 'bc'],
    [{ key: 'seats', gte: 9, lte: 10 }, 'ab'],
    [{ key: 'vip', eq: false }, 'b'],
    [{ key: 'vip', isNull: true }, 'cd'],
    [{ key: 'vip', isNull: false }, 'ab'],
    [{ key: 'vip', eq: null }, 'abcd'],
    [{ key: 'since', gte: '2024-02-01' }, 'b'],
    [{ key: 'since', lte: '2024-01-31' }, 'a'],
  ])('%j matches "%s"', async (condition, names) => {
    expect(await matching('CONTACTS', within({ custom: [condition] }))).toEqual([...names]);
  });

  test('conditions in a list must all hold, and nest under or', async () => {
    const conditions = [
      { key: 'seats', gte: 10 },
      { key: 'vip', isNull: false },
    ];
    expect(await matching('CONTACTS', within({ custom: conditions }))).toEqual(['b']);
    const or = conditions.map((condition) => ({ custom: [condition] }));
    expect(await matching('CONTACTS', within({ or }))).toEqual(['a', 'b', 'c']);
  });

  test.each([
    { key: 'colour', isNull: true },
    { key: 'seats', eq: '9' },
    { key: 'seats', contains: '9' },
    { key: 'vip', gte: true },
    { key: 'since', lte: 'yesterday' },
    { key: 'tier', eq: ['Maria'] },
    { key: 'tier', contains: '\0' },
  ])('%j is refused', async (condition) => {
    expect(await admin.outcome(listQuery('CONTACTS'), { filter: { custom: [condition] } })).toBe(
      'BAD_USER_INPUT',
    );
  });

  test('search looks in text values, not in keys or other types', async () => {
    const found = (text) => namesOn(admin, SEARCH, { text, modules: ['CONTACTS'] });
    expect(await found('ŁÓDŹ')).toEqual(['a']);
    for (const text of ['tier', '7654.5', '2024-01-31']) expect(await found(text)).toEqual([]);
  });
});

describe('definitions', () => {
  const define = (key, changes = {}) => admin.outcome(CREATE_FIELD, { module: 'AGENDA', key, ...changes });

  test('belong to one module of one organization', async () => {
    const field = { module: 'OFFERS', key: 'po_Number2', label: 'Order number', type: 'NUMBER' };
    await admin.get(CREATE_FIELD, field);
    expect(await admin.get(CUSTOM_FIELDS, { module: 'OFFERS' })).toContainEqual(field);
    expect(await stranger.get(CUSTOM_FIELDS, { module: 'OFFERS' })).toEqual([]);
    const input = { name: 'Order', custom: { po_Number2: 1 } };
    expect(await admin.outcome(MODULES.OFFERS.create, { input })).toBe('OK');
    expect(await admin.outcome(MODULES.DEALS.create, { input })).toBe('BAD_USER_INPUT');
    expect(await stranger.outcome(MODULES.OFFERS.create, { input })).toBe('BAD_USER_INPUT');
  });

  test('have a label and a plain key that is unique whatever its case', async () => {
    for (const key of ['', '1st', '__proto__', 'a.b', 'a b', 'żal', 'a\n', 'k'.repeat(65)]) {
      expect([key, await define(key)]).toEqual([key, 'BAD_USER_INPUT']);
    }
    expect(await define('blank', { label: ' ' })).toBe('BAD_USER_INPUT');
    expect(await define('TIER')).toBe('CONFLICT');
    expect(await define('k'.repeat(64))).toBe('OK');
  });

  test.each(['constructor', 'toString', 'hasOwnProperty', 'toJSON', 'then', 'name'])(
    'the key %s is like any other',
    async (key) => {
      const id = await admin.create('CAMPAIGNS', { name: key });
      const where = (condition) =>
        matching('CAMPAIGNS', { name: { eq: key }, custom: [{ key, ...condition }] });
      expect(await patch('CAMPAIGNS', id, { [key]: 'early' })).toBe('BAD_USER_INPUT');
      await defineFields(admin, 'CAMPAIGNS', { [key]: 'TEXT' });
      expect(Object.entries(await customOf('CAMPAIGNS', id))).toEqual([]);
      expect(await where({ isNull: true })).toEqual([key]);
      expect(await patch('CAMPAIGNS', id, { [key]: 'set' })).toBe('OK');
      expect(Object.entries(await customOf('CAMPAIGNS', id))).toEqual([[key, 'set']]);
      expect(await where({ eq: 'set' })).toEqual([key]);
    },
  );

  test('two modules may use one key for different types', async () => {
    await defineFields(admin, 'PROJECTS', { code: 'TEXT' });
    await defineFields(admin, 'HR_PROFILES', { code: 'NUMBER' });
    await admin.create('PROJECTS', { name: 'Text', custom: { code: 'X-31337' } });
    await admin.create('HR_PROFILES', { name: 'Number', custom: { code: 31337 } });
    expect(await matching('PROJECTS', { custom: [{ key: 'code', contains: '313' }] })).toEqual(['Text']);
    expect(await matching('HR_PROFILES', { custom: [{ key: 'code', gte: 5 }] })).toEqual(['Number']);
    expect(await namesOn(admin, SEARCH, { text: '31337', modules: ['PROJECTS', 'HR_PROFILES'] })).toEqual([
      'Text',
    ]);
  });

  test('a module holds 100, also under a race for the last, and all can be filled and searched', async () => {
    const keys = Array.from({ length: 99 }, (_, index) => `f${index}`);
    await createAll(
      stranger,
      keys.map((key) => `createCustomField(input: { module: DEALS, key: "${key}", label: "L", type: TEXT })`),
    );
    const race = await Promise.all(
      ['x', 'y', 'z'].map((key) => stranger.outcome(CREATE_FIELD, { module: 'DEALS', key })),
    );
    expect(race.sort()).toEqual(['BAD_USER_INPUT', 'BAD_USER_INPUT', 'OK']);
    expect(await stranger.outcome(CREATE_FIELD, { module: 'AGENDA', key: 'x' })).toBe('OK');

    const fields = await stranger.get(CUSTOM_FIELDS, { module: 'DEALS' });
    const custom = Object.fromEntries(fields.map(({ key }) => [key, `<${key}>`.padEnd(1000, '.')]));
    const id = await stranger.create('DEALS', { name: 'Full', custom });
    expect(await read(stranger, 'DEALS', id, 'custom')).toEqual({ custom });
    expect(await namesOn(stranger, SEARCH, { text: '<f98>' })).toEqual(['Full']);
  });
});
