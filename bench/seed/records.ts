import { catalog } from '../../src/features/catalog/modules';
import type { Executor } from '../../src/postgres/pool/connection';
import { raw, type Sql, sql } from '../../src/postgres/sql';
import { searchText } from '../../src/store/records/search-text';

/** Every third contact has one activity, and this many have twenty more. */
const BUSY_RECORDS = 300;

export const pick = (list: string): string =>
  `(ARRAY['${list.split(' ').join("', '")}'])[1 + floor(random() * ${list.split(' ').length})]`;
const SYLLABLE = `${pick('b c d f g h j k l ł m n p r s ś t w z ż')} || ${pick('a e i o u y')}`;
export const WORD = raw(`initcap((${SYLLABLE} || ${SYLLABLE} || ${SYLLABLE}) COLLATE "und-x-icu")`);
const FIRST_NAME = raw(
  pick('Ada Bartek Celina Darek Ewa Filip Gosia Hubert Iga Jan Kasia Leon Maja Olek Pola Rafał'),
);
const CITY = raw(
  pick('Warszawa Kraków Łódź Wrocław Poznań Gdańsk Szczecin Lublin Berlin Praha Wien Vilnius'),
);

/** Like Ambit's own ids: the time first, then random bits. */
export const idAt = (time: Sql): Sql => sql`
  (lpad(to_hex((extract(epoch FROM ${time}) * 1000)::bigint), 12, '0') || substr(md5(random()::text), 1, 20))::uuid`;

/** Contacts a minute apart, each with a creator and an assignee drawn at random from the organization's users. */
export async function insertContacts(
  executor: Executor,
  organizationId: string,
  from: number,
  to: number,
): Promise<void> {
  const anyone = raw('team.ids[1 + floor(random() * cardinality(team.ids))]');
  await executor.rows(sql`
    WITH team AS MATERIALIZED (SELECT array_agg(id ORDER BY id) AS ids FROM users WHERE organization_id = ${organizationId}),
    drawn AS MATERIALIZED (
      SELECT n, timestamptz '2024-01-01Z' + n * interval '1 minute' AS at, ${anyone} AS creator, ${anyone} AS assignee,
        ${WORD} || ' ' || ${FIRST_NAME} AS name, ${WORD} || ' Ltd' AS company_name, ${CITY} AS city,
        'c' || n || '@bench.example' AS email, '+48 ' || (500000000 + floor(random() * 3e8)) AS phone,
        NULL::text AS description, '{}'::jsonb AS custom
      FROM team, generate_series(${from}::integer, ${to}::integer) AS n)
    INSERT INTO records (organization_id, id, module, created_by_id, assignee_ids, created_at, updated_at,
      name, company_name, city, email, phone, search_text)
    SELECT ${organizationId}, ${idAt(sql`at`)}, 'CONTACTS', creator, ARRAY[assignee], at, at,
      name, company_name, city, email, phone, ${searchText(catalog.module('CONTACTS'), 'drawn')}
    FROM drawn`);
}

export async function insertActivities(
  executor: Executor,
  organizationId: string,
  contacts: number,
): Promise<void> {
  await executor.rows(sql`
    INSERT INTO activities (organization_id, id, record_id, module, author_id, created_at, updated_at, kind, body)
    SELECT organization_id, ${idAt(sql`at`)}, id, module, author, at, at, 'NOTE', 'Called about the order; follow up next week.'
    FROM (
      SELECT r.organization_id, r.id, r.module, r.created_at + random() * interval '30 days' AS at,
        CASE WHEN k % 2 = 0 THEN r.created_by_id ELSE r.assignee_ids[1] END AS author
      FROM (SELECT *, row_number() OVER () AS n FROM records WHERE organization_id = ${organizationId}) AS r,
        generate_series(1, (n % 3 = 0)::integer + 20 * (n % ${Math.floor(contacts / BUSY_RECORDS)} = 0)::integer) AS k
      ORDER BY at) AS drawn`);
}
