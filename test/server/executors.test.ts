import fc from 'fast-check';
import { getNamedType, isAbstractType, isLeafType } from 'graphql';
import { Client as Postgres } from 'pg';
import { schema } from '../guards/root-fields';
import { Tenant } from '../guards/tenant';
import { closed, restrict } from '../records/operations';
import { eventually } from '../support/eventually';
import { compareExecutors } from '../support/executors';
import { Organization } from '../support/organization';
import { createDatabase } from '../support/postgres';
import { startServer } from '../support/process';

const SEED = Number(process.env.FUZZ_SEED ?? 20_261_223);

compareExecutors();

let tenant, callers;
beforeAll(async () => {
  const database = new Postgres(process.env.TEST_DATABASE_URL);
  await database.connect();
  tenant = await Tenant.create(database, 'http://127.0.0.1:1/').finally(() => database.end());
  const limited = await tenant.organization.memberWith(
    restrict('CONTACTS', 'HIDDEN', ['email']),
    closed('OFFERS'),
  );
  callers = [tenant.admin, tenant.admin, limited];
});

test('a query that recurs is answered by compiled code, and one with an alias or an error by graphql-js', async () => {
  const server = await startServer({ DATABASE_URL: await createDatabase() });
  try {
    const { admin } = await Organization.create(server.url);
    await admin.get('{ contacts { totalCount } }');
    await admin.get('{ deals { count: totalCount } }');
    await admin.error('{ offers(first: 500) { totalCount } }');

    const compiledRuns = (operation) =>
      server.output().match(new RegExp(`"operation":"${operation}".*"compiled":true`, 'g'))?.length ?? 0;
    await eventually(() => expect(server.output().match(/"operation":"offers"/g)).toHaveLength(4));
    expect(['contacts', 'deals', 'offers'].map(compiledRuns)).toEqual([1, 0, 0]);
  } finally {
    await server.stop();
  }
});

test.each(['constructor', '__proto__', 'toString', 'hasOwnProperty', 'field0_first'])(
  'a variable or an alias may be called %s',
  async (name) => {
    const query = `query ($${name}: Int) { contacts(first: $${name}) { nodes { name } } }`;
    expect((await tenant.admin.get(query)).nodes).toHaveLength(1);
    // A body with that key is refused outright.
    if (name !== '__proto__') expect((await tenant.admin.get(query, { [name]: 0 })).nodes).toHaveLength(0);
    const { data } = await tenant.admin.request(`{ ${name}: me { ${name}: id } }`);
    expect(JSON.stringify(data)).toBe(`{"${name}":{"${name}":"${tenant.admin.id}"}}`);
  },
);

test('an alias that spells the path of another field gets its own values', async () => {
  const id = await tenant.admin.create('CAMPAIGNS', { channel: 'Radio' });
  const { data } = await tenant.admin.request(
    `{ c: record(id: "${tenant.records.CONTACTS}") { ... on Contact { deals { nodes { name } } } }
      deals_Contact_c: campaigns(first: 1) { nodes { id channel } } }`,
  );
  expect(data.deals_Contact_c.nodes).toEqual([{ id, channel: 'Radio' }]);
  expect(data.c.deals.nodes).toEqual([{ name: expect.any(String) }]);
});

test.each([
  ['query ($n: String) { contacts(filter: { name: { eq: $n } }) { totalCount } }', {}],
  ['query ($n: String) { contacts(filter: { name: { in: ["a"], eq: $n } }) { totalCount } }', { n: null }],
  ['query ($n: String = "record") { search(text: $n) { totalCount } }', {}],
  ['query ($n: String = "record") { search(text: $n) { totalCount } }', { n: null }],
  ['query ($m: Module = DEALS) { search(text: "record", modules: [$m]) { totalCount } }', {}],
  ['query ($n: Int) { contacts(first: $n) { totalCount } }', { n: 'many' }],
  ['{ contacts(filter: { custom: [{ key: "k", eq: 1e999 }] }) { totalCount } }', {}],
  ['{ search(text: "\\u2028${x}`\\"") { totalCount } }', {}],
  [
    '{ contacts { nodes { deals(first: 500) { totalCount } activities(after: "") { totalCount } } } me { id } }',
    {},
  ],
])('input is read alike: %s', async (query, variables) => {
  const { errors = [] } = await tenant.admin.request(query, variables);
  expect(errors.filter(({ extensions }) => extensions.code === 'INTERNAL_SERVER_ERROR')).toEqual([]);
});

/** Selections that repeat fields, so that they merge, and that spread fragments on the type and on its kinds. */
function selectionOf(type, depth) {
  const argumentsOf = (field) =>
    ({ record: `(id: "${tenant.records.DEALS}")`, search: '(text: "record")' })[field.name] ??
    (field.args.some(({ name }) => name === 'first') ? '(first: 3)' : '');
  const fields = Object.values(type.getFields()).filter(
    (field) => argumentsOf(field) || field.args.every((arg) => !String(arg.type).endsWith('!')),
  );
  const leaves = fields.filter((field) => isLeafType(getNamedType(field.type)));
  const objects = depth > 0 ? fields.filter((field) => !leaves.includes(field)) : [];
  const kinds =
    depth > 0 ? [type, ...(isAbstractType(type) ? schema.getPossibleTypes(type) : type.getInterfaces())] : [];
  const nested = (items, head, typeOf) =>
    fc
      .constantFrom(...items)
      .chain((item) => selectionOf(typeOf(item), depth - 1).map((inner) => `${head(item)} ${inner}`));
  const one = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom('__typename', ...leaves.map(({ name }) => name)) },
    ...(objects.length > 0
      ? [
          {
            weight: 5,
            arbitrary: nested(
              objects,
              (field) => field.name + argumentsOf(field),
              (field) => getNamedType(field.type),
            ),
          },
        ]
      : []),
    ...(kinds.length > 0
      ? [
          {
            weight: 1,
            arbitrary: nested(
              kinds,
              (kind) => `... on ${kind}`,
              (kind) => kind,
            ),
          },
        ]
      : []),
  );
  return fc.array(one, { minLength: 2, maxLength: 3 }).map((parts) => `{ ${parts.join(' ')} }`);
}

test('random queries get one answer', async () => {
  let answered = 0;
  const queries = fc.sample(selectionOf(schema.getQueryType(), 4), {
    seed: SEED,
    numRuns: 90,
    unbiased: true,
  });
  for (const [index, query] of queries.entries())
    if (!(await callers[index % callers.length].request(query)).errors) answered++;
  expect(answered).toBeGreaterThan(50);
});
