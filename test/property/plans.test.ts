import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { sql } from '../../src/postgres/sql';
import { insertOwners } from '../../src/store/records/writing/owner-index';
import { compareExecutors } from '../support/executors';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';

compareExecutors();

// The plan of a list depends on the size of the reach and on how much its users own. Small worlds take few of those
// plans, so this one is large, and is put in by SQL. Each viewer below takes another.
const TEAMS = {
  alone: { users: 0, weight: 0 }, // merges one owner's index scan
  few: { users: 6, weight: 1 }, // merges several, and filters through a join to the owners
  many: { users: 60, weight: 6 }, // walks, with the reach hashed
  idle: { users: 60, weight: 0 }, // walks, runs out of budget, and falls back
  others: { users: 120, weight: 12 },
};
const ORDERS = [
  [],
  ...['CREATED_AT', 'NAME', 'UPDATED_AT', 'CITY'].flatMap((field) =>
    ['ASC', 'DESC'].map((direction) => [{ field, direction }]),
  ),
];
const PROPERTIES = { CREATED_AT: 'created_at', NAME: 'name', UPDATED_AT: 'updated_at', CITY: 'city' };

const viewers = {};
let records, activities;

beforeAll(async () => {
  const organization = await Organization.create();
  const { id: organizationId } = await organization.admin.get('{ organization { id } }');
  const pool = [];
  for (const [team, { users, weight }] of Object.entries(TEAMS)) {
    const roleId = await organization.role({ permissions: [{ module: 'CONTACTS', read: 'ROLE' }] });
    const ids = Array.from({ length: users }, () => randomUUID());
    await runSql(
      `INSERT INTO users (organization_id, role_id, id, kind, first_name, last_name, language)
       SELECT $1, $2, unnest($3::uuid[]), 'HUMAN', 'Seeded', 'User', 'en'`,
      [organizationId, roleId, ids],
    );
    const member = await organization.member(roleId);
    viewers[team] = { member, reach: new Set([member.id, ...ids]) };
    pool.push({ weight: weight * 10 + 1, arbitrary: fc.constantFrom(member.id, ...ids) });
  }

  const owner = fc.oneof(...pool);
  const instant = fc.integer({ min: 0, max: 400 }).map((n) => new Date(1e12 + n * 1000).toISOString());
  const word = fc.stringMatching(/^[a-e]{3}$/);
  const draw = (shape, numRuns) =>
    fc.sample(fc.noBias(fc.record({ id: fc.uuid(), ...shape })), { seed: 1, numRuns });
  records = draw(
    {
      created_by_id: owner,
      assignee_ids: fc.uniqueArray(owner, { maxLength: 3 }),
      created_at: instant,
      updated_at: instant,
      archived_at: fc.oneof({ weight: 4, arbitrary: fc.constant(null) }, { weight: 1, arbitrary: instant }),
      name: word,
      city: fc.option(word),
    },
    1500,
  );
  activities = draw(
    { record_id: fc.constantFrom(...records.map(({ id }) => id)), created_at: instant },
    1500,
  );

  await runSql(
    `INSERT INTO records (organization_id, module, search_text, id, created_by_id, assignee_ids, created_at, updated_at, archived_at, name, city)
     SELECT $1, 'CONTACTS', upper(concat_ws(' ', name, city)), id, created_by_id, assignee_ids, created_at, updated_at, archived_at, name, city
     FROM jsonb_populate_recordset(NULL::records, $2)`,
    [organizationId, JSON.stringify(records)],
  );
  const owners = insertOwners(sql`r.organization_id = ${organizationId}`).compile();
  await runSql(owners.text, owners.values);
  await runSql(
    `INSERT INTO activities (organization_id, author_id, module, kind, body, id, record_id, created_at, updated_at)
     SELECT $1, $2, 'CONTACTS', 'NOTE', 'x', id, record_id, created_at, created_at FROM jsonb_populate_recordset(NULL::activities, $3)`,
    [organizationId, organization.admin.id, JSON.stringify(activities)],
  );
  await runSql('ANALYZE records, record_owners, activities');
});

function sorted(rows, { field = 'CREATED_AT', direction = 'DESC' } = {}) {
  const [key, sign] = [PROPERTIES[field], direction === 'DESC' ? -1 : 1];
  const compare = (a, b) => (a === b ? 0 : a === null ? 1 : b === null ? -1 : a < b ? -sign : sign);
  return rows.toSorted((a, b) => compare(a[key], b[key]) || compare(a.id, b.id)).map(({ id }) => id);
}

/** Reads the first pages, and expects the start of `expected` and its whole length. */
async function expectPages(member, query, variables, expected) {
  const ids = [];
  let page;
  for (const first of [7, 60]) {
    page = await member.get(query, { ...variables, first, after: page?.pageInfo.endCursor });
    ids.push(...page.nodes.map(({ id }) => id));
  }
  expect({ ...variables, ids, total: page.totalCount }).toEqual({
    ...variables,
    ids: expected.slice(0, 67),
    total: expected.length,
  });
}

const PAGE = 'totalCount nodes { id } pageInfo { endCursor }';
const LIST = `query ($first: Int, $after: String, $orderBy: [ContactOrder!], $archived: ArchiveState, $filter: ContactFilter) {
  contacts(first: $first, after: $after, orderBy: $orderBy, archived: $archived, filter: $filter) { ${PAGE} }
}`;

describe.each(['alone', 'few', 'many', 'idle'])('a viewer whose team is %s', (team) => {
  const readable = () =>
    records.filter((record) =>
      [record.created_by_id, ...record.assignee_ids].some((id) => viewers[team].reach.has(id)),
    );
  const active = () => readable().filter((record) => !record.archived_at);

  test('lists and counts what the reference does, in every order and archive state', async () => {
    const { member } = viewers[team];
    expect(active().length).toBeGreaterThan(7);
    for (const orderBy of ORDERS) await expectPages(member, LIST, { orderBy }, sorted(active(), orderBy[0]));
    await expectPages(member, LIST, { archived: 'ALL' }, sorted(readable()));
    await expectPages(
      member,
      LIST,
      { archived: 'ARCHIVED' },
      sorted(readable().filter((record) => record.archived_at)),
    );
  });

  test('filters, searches and reads the feed within the same reach', async () => {
    const { member } = viewers[team];
    await expectPages(
      member,
      LIST,
      { filter: { name: { contains: 'A' } } },
      sorted(active().filter(({ name }) => name.includes('a'))),
    );
    const search = `query ($first: Int, $after: String) { search(text: "b", first: $first, after: $after) { ${PAGE} } }`;
    await expectPages(
      member,
      search,
      {},
      sorted(active().filter(({ name, city }) => `${name} ${city ?? ''}`.includes('b'))),
    );

    const ids = new Set(readable().map(({ id }) => id));
    const feed = `query ($first: Int, $after: String) { activities(first: $first, after: $after) { ${PAGE} } }`;
    await expectPages(member, feed, {}, sorted(activities.filter((activity) => ids.has(activity.record_id))));
  });
});

test('a renamed record moves to its new place in the order by name', async () => {
  const { member } = viewers.alone;
  const id = await member.create('CONTACTS', { name: 'zzz' });
  await member.get('mutation ($id: ID!) { updateContact(id: $id, input: { name: "a" }) { id } }', { id });
  const { nodes } = await member.get(
    '{ contacts(first: 1, orderBy: [{ field: NAME }]) { nodes { id createdBy { id lastName } } } }',
  );
  expect(nodes).toEqual([{ id, createdBy: { id: member.id, lastName: 'User' } }]);
});
