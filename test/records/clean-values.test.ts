import { EXPORT, IMPORT } from '../insight/operations';
import { MODULES } from '../support/modules';
import { Organization, UPDATE_ROLE } from '../support/organization';
import { addCustomFields, imported } from '../transfer/operations';
import { LOG_TIME, UPDATE_TIME } from '../workplace/operations';
import { SEARCH } from './operations';

const BLANKS = ['', ' ', '\t\u00a0\r\n\u3000'];
const LINES = {
  AGENDA: ['location'],
  CONTACTS: ['email', 'phone', 'companyName', 'city'],
  CAMPAIGNS: ['channel'],
  HR_PROFILES: ['jobTitle', 'location'],
};

let organization, admin;
beforeAll(async () => {
  organization = await Organization.create();
  ({ admin } = organization);
  for (const module of Object.keys(LINES)) await addCustomFields(admin, module);
});

describe.each(Object.entries(LINES))('in %s', (module, lines) => {
  const everywhere = (value) => Object.fromEntries(lines.map((field) => [field, value]));
  const typed = (text) => ({ ...everywhere(text), description: text, custom: { remark: text } });
  const read = (id) =>
    admin.get(
      `{ record(id: "${id}") { description custom ... on ${MODULES[module].type} { ${lines.join(' ')} } } }`,
    );
  const update = (id, input) => admin.get(MODULES[module].update, { id, input });

  test('one line is trimmed, and a description is kept as typed', async () => {
    const stored = (text) => ({ ...typed(text.trim()), description: text });
    const id = await admin.create(module, typed(' a  b '));
    expect(await read(id)).toEqual(stored(' a  b '));
    await update(id, typed('\u00a0c\r\n'));
    expect(await read(id)).toEqual(stored('\u00a0c\r\n'));
  });

  test.each(BLANKS)('%j is no value', async (blank) => {
    const empty = { ...everywhere(null), description: null, custom: {} };
    expect(await read(await admin.create(module, typed(blank)))).toEqual(empty);
    const id = await admin.create(module, typed('a'));
    await update(id, typed(blank));
    expect(await read(id)).toEqual(empty);
  });
});

test('a line is measured without its padding', async () => {
  const create = (text) =>
    admin.outcome(MODULES.CONTACTS.create, { input: { name: 'a', city: text, custom: { remark: text } } });
  expect(await create(` ${'a'.repeat(1000)} `)).toBe('OK');
  expect(await create('a'.repeat(1001))).toBe('BAD_USER_INPUT');
});

test('an import is cleaned too, also where an apostrophe guards the spaces', async () => {
  const file = `name,email,city,description,custom.remark\nA, zofia@example.com ,"' ","  Indented", b \n`;
  expect(await imported(admin, 'CONTACTS', file, 'email city description custom')).toEqual([
    { email: 'zofia@example.com', city: null, description: '  Indented', custom: { remark: 'b' } },
  ]);
});

test("a role's description is a line, in the roles file too", async () => {
  const id = await organization.role({ name: 'Sales', description: ' Sells ' });
  const description = async () => (await admin.get(`{ role(id: "${id}") { description } }`)).description;
  expect(await description()).toBe('Sells');
  const document = (await admin.get(EXPORT)).replace('description: Sells', 'description: " Buys "');
  await admin.get(IMPORT, { document });
  expect(await description()).toBe('Buys');
  await admin.get(UPDATE_ROLE, { id, input: { description: ' ' } });
  expect(await description()).toBeNull();
});

test.each([
  [' ', null],
  [' a\n', ' a\n'],
])('a note or a footer of %j is stored as %j', async (given, stored) => {
  const recordId = await admin.create('PROJECTS');
  const { id } = await admin.get(LOG_TIME, {
    input: { recordId, date: '2026-01-02', minutes: 5, note: 'b' },
  });
  expect((await admin.get(UPDATE_TIME, { id, input: { note: given } })).note).toBe(stored);
  expect(
    await admin.get(
      'mutation ($given: String) { updateEmailSettings(input: { footer: $given }) { footer } }',
      { given },
    ),
  ).toEqual({ footer: stored });
});

describe('looking for text', () => {
  let owner;
  const names = async (variables) => {
    const { nodes } = await owner.get(
      'query ($filter: ContactFilter, $orderBy: [ContactOrder!]) { contacts(filter: $filter, orderBy: $orderBy) { nodes { name } } }',
      { orderBy: [{ field: 'NAME' }], ...variables },
    );
    return nodes.map(({ name }) => name);
  };

  beforeAll(async () => {
    owner = (await Organization.create()).admin;
    await addCustomFields(owner, 'CONTACTS');
    for (const [name, text] of Object.entries({
      empty: '',
      lund: ' Lund ',
      north: 'Lund North',
      oslo: 'Oslo',
    }))
      await owner.create('CONTACTS', { name, city: text, description: text, custom: { remark: text } });
  });

  test.each([
    [{ eq: 'Lund' }, ['lund']],
    [{ eq: '\tLund ' }, ['lund']],
    [{ eq: '' }, ['empty']],
    [{ eq: ' ' }, ['empty']],
    [{ eq: '', isNull: false }, []],
    [{ isNull: true }, ['empty']],
    [{ contains: ' lund ' }, ['lund']],
    [{ contains: 'd ' }, ['north']],
    [{ contains: '' }, ['lund', 'north', 'oslo']],
  ])('%j finds %j, in a field and in a custom field', async (city, expected) => {
    expect(await names({ filter: { city } })).toEqual(expected);
    expect(await names({ filter: { custom: [{ key: 'remark', ...city }] } })).toEqual(expected);
  });

  test.each([
    [{ city: { in: [' Oslo', 'Lund '] } }, ['lund', 'oslo']],
    [{ city: { in: ['', 'Oslo'] } }, ['empty', 'oslo']],
    [{ city: { in: [] } }, []],
    [{ name: { eq: ' oslo ' } }, ['oslo']],
    [{ name: { eq: '' } }, []],
    [{ description: { eq: ' Lund ' } }, ['lund']],
    [{ description: { in: ['Lund', ' '] } }, ['empty']],
    [{ custom: [{ key: 'remark', gte: ' Oslo' }] }, ['oslo']],
    [{ custom: [{ key: 'remark', gte: '' }] }, ['lund', 'north', 'oslo']],
  ])('%j finds %j', async (filter, expected) => {
    expect(await names({ filter })).toEqual(expected);
  });

  test('what was left empty sorts last', async () => {
    expect(await names({ orderBy: [{ field: 'CITY' }] })).toEqual(['lund', 'north', 'oslo', 'empty']);
  });

  test('search takes pasted text', async () => {
    expect((await owner.get(SEARCH, { text: ' Oslo\n' })).nodes).toMatchObject([{ name: 'oslo' }]);
  });
});
