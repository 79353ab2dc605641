import { integer, prepared, raw, type Sql, sql } from '../../../postgres/sql';
import { eachId } from '../../paging/conditions';
import { newId } from '../../tenancy/ids';
import type { Reader } from '../../tenancy/reader';
import type { Catalog } from '../catalog';

// `record_sums` counts and adds up the records that share their owners, status, currency and archive state. A company has
// few such groups, however many records. A group is the sum of its rows: a writer merges those that nobody else is
// writing, and adds its own beside the rest, so no writer ever waits for another.

const GROUP = raw('organization_id, module, created_by_id, assignee_ids, archived, status_id, currency');
const COLUMNS = sql`${GROUP}, group_key, records, amounts, amount`;

const RECORDS_PER_STATEMENT = 50_000;

function grouped({ modules }: Catalog, from: Sql, sign: 1 | -1): Sql {
  const amounts = new Set(
    modules.flatMap(({ fields }) => fields.find(({ kind }) => kind === 'decimal')?.column ?? []),
  );
  return sql`
    SELECT ${GROUP}, md5(row(created_by_id, assignee_ids, archived, status_id, currency)::text)::uuid AS group_key,
      ${integer(sign)} * count(*) AS records, ${integer(sign)} * count(amount) AS amounts,
      ${integer(sign)} * coalesce(sum(amount), 0) AS amount
    FROM (
      SELECT organization_id, module, created_by_id, assignee_ids, archived_at IS NOT NULL AS archived, status_id, currency,
        coalesce(${raw([...amounts].join(', '))}) AS amount
      FROM ${from}) AS r
    GROUP BY ${GROUP}`;
}

/** For records that are in no sum yet. */
export const insertSums = (catalog: Catalog, ofRecords: Sql): Sql => sql`
  INSERT INTO record_sums (${COLUMNS}, written_by)
  SELECT *, ${newId()}::uuid FROM (${grouped(catalog, sql`records r WHERE ${ofRecords}`, 1)}) AS sums`;

/** Adds these records, as they stand, to their sums, or takes them out. */
export async function tally(reader: Reader, recordIds: readonly string[], sign: 1 | -1): Promise<void> {
  const { catalog, executor, organizationId } = reader;
  for (let start = 0; start < recordIds.length; start += RECORDS_PER_STATEMENT) {
    const records = eachId(
      recordIds.slice(start, start + RECORDS_PER_STATEMENT),
      sql`SELECT * FROM records r WHERE r.organization_id = ${organizationId} AND r.id = wanted.id`,
    );
    await executor.rows(
      prepared(sql`
        WITH changed AS (${grouped(catalog, sql`(${records}) AS r`, sign)}),
        merged AS (
          DELETE FROM record_sums WHERE organization_id = ${organizationId} AND ctid = ANY(ARRAY(
            SELECT free.ctid FROM changed, LATERAL (
              SELECT s.ctid FROM record_sums s
              WHERE s.organization_id = ${organizationId} AND s.module = changed.module AND s.group_key = changed.group_key
              FOR UPDATE SKIP LOCKED) AS free))
          RETURNING ${COLUMNS})
        INSERT INTO record_sums (${COLUMNS}, written_by)
        SELECT ${GROUP}, group_key, sum(records), sum(amounts), sum(amount), ${newId()}::uuid
        FROM (TABLE changed UNION ALL TABLE merged) AS parts GROUP BY ${GROUP}, group_key
        HAVING sum(records) <> 0 OR sum(amounts) <> 0 OR sum(amount) <> 0`),
    );
  }
}

/** For a change, to locked records, of anything that the sums hold. */
export async function retally<T>(
  reader: Reader,
  recordIds: readonly string[],
  change: () => Promise<T>,
): Promise<T> {
  await tally(reader, recordIds, -1);
  const result = await change();
  await tally(reader, recordIds, 1);
  return result;
}
