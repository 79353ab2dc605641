import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { catalog } from '../../src/features/catalog/modules';
import { sql } from '../../src/postgres/sql';
import { searchText } from '../../src/store/records/search-text';
import { derivationsFrom } from '../../src/store/records/writing/derived-data';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';

// The plan of a list depends on the size of the reach and on how much its users own. Small worlds take few of those
// plans, so this one is large, and is put in by SQL. Each viewer below takes another.
const TEAMS = {
  alone: { users: 0, weight: 0 }, // merges one owner's index scan
  few: { users: 6, weight: 1 }, // merges several, or gathers their records
  many: { users: 60, weight: 6 }, // walks, with the reach hashed
  idle: { users: 60, weight: 0 }, // walks, runs out of budget, and falls back
  others: { users: 120, weight: 12 },
};

export const VIEWERS = ['alone', 'few', 'many', 'idle', 'administrator'];

export const instant = fc.integer({ min: 0, max: 400 }).map((n) => new Date(1e12 + n * 1000).toISOString());
export const word = fc.stringMatching(/^[a-e]{3}$/);
export const score = fc.integer({ min: -20, max: 200 });

const run = (statement) => runSql(statement.compile().text, statement.compile().values);

async function staff(organization, organizationId) {
  const viewers = {};
  const pool = [];
  for (const [team, { users, weight }] of Object.entries(TEAMS)) {
    const roleId = await organization.role({ permissions: [{ module: 'CONTACTS', read: 'ROLE' }] });
    const ids = Array.from({ length: users }, () => randomUUID());
    await run(sql`
      INSERT INTO users (organization_id, role_id, id, kind, first_name, last_name, language)
      SELECT ${organizationId}, ${roleId}, unnest(${ids}::uuid[]), 'HUMAN', 'Seeded', 'User', 'en'`);
    const member = await organization.member(roleId);
    const reach = new Set([member.id, ...ids]);
    viewers[team] = {
      member,
      reads: (record) => [record.created_by_id, ...record.assignee_ids].some((id) => reach.has(id)),
    };
    pool.push({ weight: weight * 10 + 1, arbitrary: fc.constantFrom(...reach) });
  }
  return {
    viewers: { ...viewers, administrator: { member: organization.admin, reads: () => true } },
    owner: fc.oneof(...pool),
  };
}

/** Contacts as rows of `records`, with 1,500 activities. */
export async function buildLargeWorld(size: number) {
  const organization = await Organization.create();
  const { admin } = organization;
  const { id: organizationId } = await admin.get('{ organization { id } }');
  const statusIds = (await admin.get('{ statuses(module: CONTACTS) { id } }')).map(({ id }) => id);
  for (const [key, type] of [
    ['score', 'NUMBER'],
    ['tag', 'TEXT'],
  ])
    await admin.get(
      `mutation { createCustomField(input: { module: CONTACTS, key: "${key}", label: "x", type: ${type} }) { id } }`,
    );
  const { viewers, owner } = await staff(organization, organizationId);

  const draw = (shape, numRuns) =>
    fc.sample(fc.noBias(fc.record({ id: fc.uuid(), ...shape })), { seed: 1, numRuns });
  const records = draw(
    {
      created_by_id: owner,
      assignee_ids: fc.uniqueArray(owner, { maxLength: 3 }),
      created_at: instant,
      updated_at: instant,
      archived_at: fc.oneof({ weight: 4, arbitrary: fc.constant(null) }, { weight: 1, arbitrary: instant }),
      status_id: fc.constantFrom(null, ...statusIds),
      name: word,
      city: fc.option(word),
      email: fc.option(word.map((name) => `${name}@Zz.zz`)),
      custom: fc.record({ score, tag: word }, { requiredKeys: [] }),
    },
    size,
  );
  const activities = draw(
    { record_id: fc.nat(size - 1).map((place) => records[place].id), created_at: instant },
    1500,
  );

  const columns = sql`id, created_by_id, assignee_ids, created_at, updated_at, archived_at, status_id, name, city, email, custom`;
  await run(sql`
    INSERT INTO records (organization_id, module, search_text, ${columns})
    SELECT ${organizationId}, 'CONTACTS', ${searchText(catalog.module('CONTACTS'), 'given')}, ${columns}
    FROM jsonb_populate_recordset(NULL::records, ${JSON.stringify(records)}) AS given`);
  await runSql('ANALYZE records');
  for (const statement of derivationsFrom(catalog, sql`r.organization_id = ${organizationId}`))
    await run(statement);
  await run(sql`
    INSERT INTO activities (organization_id, author_id, module, kind, body, id, record_id, created_at, updated_at)
    SELECT ${organizationId}, ${admin.id}, 'CONTACTS', 'NOTE', 'x', id, record_id, created_at, created_at
    FROM jsonb_populate_recordset(NULL::activities, ${JSON.stringify(activities)})`);
  await runSql('ANALYZE record_owners, record_values, record_sums, activities');
  return { viewers, owner, statusIds, records, activities };
}
