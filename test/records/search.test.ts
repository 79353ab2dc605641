import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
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
} from './operations';
import { OWN_FIELDS } from './own-fields';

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
  expect(nodes).toHaveLength(7);
  expect(await walkPages(admin, SEARCH, { text: 'everywhere' }, 2)).toEqual(nodes);
});

test('is narrowed by modules', async () => {
  const modules = ['DEALS', 'AGENDA'];
  expect(await found(admin, 'everywhere', { modules })).toEqual(everywhere(modules));
  expect(await found(admin, 'everywhere', { modules: ['DEALS', 'DEALS'] })).toEqual(everywhere(['DEALS']));
});

test('skips closed modules without an error, and records out of reach', async () => {
  const member = await organization.memberWith(closed('CONTACTS'), privately('DEALS'));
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

test('does not match across two fields', async () => {
  await admin.create('CONTACTS', { name: 'Front', description: 'Back' });
  expect(await found(admin, 'back')).toEqual(['Front']);
  for (const text of ['frontback', 'front back']) expect(await found(admin, text)).toEqual([]);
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
  });

  test('a field hidden in one module is still searched in another', async () => {
    const member = await organization.memberWith(restrict('DEALS', 'HIDDEN', ['description']));
    for (const name of ['DEALS', 'OFFERS']) await admin.create(name, { name, description: 'twofold' });
    expect(await found(member, 'twofold')).toEqual(['OFFERS']);
  });
});
