import { MODULES } from '../../support/modules';
import { Organization } from '../../support/organization';
import {
  ALL_MODULES,
  ARCHIVE,
  closed,
  namesOn,
  privately,
  restrict,
  SEARCH,
  sorted,
  walkPages,
} from '../operations';
import { OWN_FIELDS } from '../own-fields';

let organization, admin;
const found = async (member, text, options = {}) =>
  sorted(await namesOn(member, SEARCH, { text, ...options }));

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  for (const module of ALL_MODULES) await admin.create(module, { name: `Everywhere ${module}` });
  await (await Organization.create()).admin.create('DEALS', { name: 'Everywhere else' });
});

const everywhere = (modules) => sorted(modules.map((module) => `Everywhere ${module}`));

test('covers every module of the organization, newest first, each record as its own type', async () => {
  const { nodes } = await admin.get('{ search(text: "everywhere") { nodes { __typename module } } }');
  expect(nodes).toEqual(
    ALL_MODULES.map((module) => ({ __typename: MODULES[module].type, module })).reverse(),
  );
});

test('is paged across modules', async () => {
  const { nodes } = await admin.get(SEARCH, { text: 'everywhere' });
  expect(nodes).toHaveLength(ALL_MODULES.length);
  expect(await walkPages(admin, SEARCH, { text: 'everywhere' }, 2)).toEqual(nodes);
});

test('is narrowed by modules', async () => {
  const modules = ['DEALS', 'AGENDA'];
  expect(await found(admin, 'everywhere', { modules })).toEqual(everywhere(modules));
  expect(await found(admin, 'everywhere', { modules: ['DEALS', 'DEALS'] })).toEqual(everywhere(['DEALS']));
});

test('skips closed modules without an error, and records out of reach', async () => {
  const others = ALL_MODULES.filter((module) => !['DEALS', 'CAMPAIGNS', 'OFFERS'].includes(module));
  const member = await organization.memberWith(...others.map(closed), privately('DEALS'));
  expect(await found(member, 'everywhere')).toEqual(everywhere(['CAMPAIGNS', 'OFFERS']));
  expect(await found(member, 'everywhere', { modules: ['CONTACTS'] })).toEqual([]);
  await admin.create('DEALS', { name: 'Shared deal', assigneeIds: [member.id] });
  expect(await found(member, 'shared')).toEqual(['Shared deal']);

  const nobody = await organization.memberWith(...ALL_MODULES.map(closed));
  expect(await found(nobody, 'everywhere')).toEqual([]);
});

test('leaves out archived records unless asked', async () => {
  await admin.create('OFFERS', { name: 'Season now' });
  await admin.get(ARCHIVE, { id: await admin.create('OFFERS', { name: 'Season past' }) });
  expect(await found(admin, 'season')).toEqual(['Season now']);
  expect(await found(admin, 'season', { archived: 'ARCHIVED' })).toEqual(['Season past']);
  expect(await found(admin, 'season', { archived: 'ALL' })).toEqual(['Season now', 'Season past']);
});

test('follows an update', async () => {
  const id = await admin.create('CONTACTS', { name: 'Mover', city: 'Gniezno' });
  await admin.get(MODULES.CONTACTS.update, { id, input: { city: 'Sopot' } });
  expect(await found(admin, 'gniezno')).toEqual([]);
  expect(await found(admin, 'sopot')).toEqual(['Mover']);
});

test('takes each word from any field, in any order, but no word from two', async () => {
  await admin.create('CONTACTS', { name: 'Front', description: 'Back' });
  for (const text of ['back', 'front back', 'back\u00a0 \tfront'])
    expect(await found(admin, text)).toEqual(['Front']);
  for (const text of ['frontback', 'front side']) expect(await found(admin, text)).toEqual([]);
});

test.each([
  ['Małgorzata Wróbel', 'wrobel MALGORZATA'],
  ['Zaneta Kesik', 'Żaneta Kęsik'],
  ['Søren Đurić', 'soren duric'],
  ['Hauptstraße', 'HAUPTSTRASSE'],
  ['Grossmann', 'großmann'],
  ['O’Donnell', "o'donnell"],
  ["D'Arcy", 'd’arcy'],
  ['Hard\u00a0space', 'hard space'],
  ['Cafe\u0301teria', 'caf\u00e9teria'],
])('finds %j as people type it: %j', async (name, text) => {
  await admin.create('CONTACTS', { name });
  expect(await found(admin, text)).toEqual([name]);
});

describe('a phone number', () => {
  let blind;
  beforeAll(async () => {
    await admin.create('CONTACTS', { name: 'Local', phone: '600 100 200' });
    await admin.create('CONTACTS', { name: 'Abroad', phone: '+48 (22) 555-01-99' });
    blind = await organization.memberWith(restrict('CONTACTS', 'HIDDEN', ['phone']));
  });

  test.each([
    ['Local', '600100200'],
    ['Local', '600-100-200'],
    ['Local', '60 01 00 200'],
    ['Local', '+48600100200'],
    ['Local', '+48 600 100 200'],
    ['Local', '0048600100200'],
    ['Local', '+48 60'],
    ['Local', '+48 600 100 2'],
    ['Local', '+48600100'],
    ['Abroad', '+48 22 55'],
    ['Local', 'local 0100'],
    ['Abroad', '225550199'],
    ['Abroad', '+48225550199'],
    ['Abroad', '555-01'],
  ])('of %s is found by %j, unless it is hidden', async (name, text) => {
    expect(await found(admin, text)).toEqual([name]);
    expect(await found(blind, text)).toEqual([]);
  });

  test('is not found by other digits', async () => {
    for (const text of ['600100201', '+48600100201', '+48 700 100 200', '+48 100'])
      expect(await found(admin, text)).toEqual([]);
  });
});

test('the user directory is searched in the same way', async () => {
  const { id } = await organization.member(undefined, { firstName: 'Łucja', lastName: 'Żółta' });
  const users = async (search) =>
    (
      await admin.get('query ($search: String) { users(filter: { search: $search }) { nodes { id } } }', {
        search,
      })
    ).nodes;
  expect(await users('zolta lucja')).toEqual([{ id }]);
  expect(await users('zolta maria')).toEqual([]);
});

test.each([
  ['Zażółć gęślą', 'ŻÓŁĆ GĘŚ'],
  ['Санкт-Петербург', 'пЕТЕР'],
  ['ΘΕΣΣΑΛΟΝΙΚΗ', 'θεσσαλ'],
  ['ΚΟΣΜΟΣ', 'ΚΟΣ'],
  ['大阪物産', '阪'],
  ['شركة النور', 'النور'],
  ['Launch 🚀', '🚀'],
  ['50% off', '%'],
  ['snake^_^case', '^_^'],
  ['back\\slash', '\\'],
])('finds only %j by %j', async (name, text) => {
  await admin.create('CAMPAIGNS', { name });
  expect(await found(admin, text)).toEqual([name]);
});

test('takes _ as a plain character', async () => {
  expect(await found(admin, 'every_here')).toEqual([]);
});

describe('in text fields', () => {
  const TEXT_FIELDS = [
    ...ALL_MODULES.map((module) => ({ module, field: 'description' })),
    ...OWN_FIELDS.filter(({ kind }) => kind === 'text'),
  ];
  let reader, blind;

  beforeAll(async () => {
    const memberWith = (access) =>
      organization.memberWith(
        ...ALL_MODULES.map((module) =>
          restrict(
            module,
            access,
            TEXT_FIELDS.filter((text) => text.module === module).map(({ field }) => field),
          ),
        ),
      );
    reader = await memberWith('READ');
    blind = await memberWith('HIDDEN');
  });

  test.each(TEXT_FIELDS)('looks in $module $field unless it is hidden', async ({ module, field }) => {
    const name = `Holder of ${module} ${field}`;
    const text = `needle-${module}-${field}`;
    await admin.create(module, { name, [field]: `hay ${text} hay` });
    expect(await found(reader, text)).toEqual([name]);
    expect(await found(blind, text)).toEqual([]);
    expect(await found(blind, name)).toEqual([name]);
    expect(await found(reader, `holder ${text}`)).toEqual([name]);
    expect(await found(blind, `holder ${text}`)).toEqual([]);
  });

  test('a field hidden in one module is still searched in another', async () => {
    const member = await organization.memberWith(restrict('DEALS', 'HIDDEN', ['description']));
    for (const name of ['DEALS', 'OFFERS']) await admin.create(name, { name, description: 'twofold' });
    expect(await found(member, 'twofold')).toEqual(['OFFERS']);
  });
});
