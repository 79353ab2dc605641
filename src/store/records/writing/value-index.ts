import { type Sql, sql } from '../../../postgres/sql';
import type { Reader } from '../../tenancy/reader';

/**
 * `record_values` orders records by a custom number or date, which no index on `records` could do for every key. A date
 * is kept as the number YYYYMMDD. Text that looks like one gets a row too, which nothing reads.
 */
export const insertValues = (ofRecords: Sql): Sql => sql`
  INSERT INTO record_values (organization_id, record_id, module, key, value)
  SELECT r.organization_id, r.id, r.module, c.key,
    CASE jsonb_typeof(c.value) WHEN 'number' THEN c.value::numeric ELSE replace(c.value #>> '{}', '-', '')::numeric END
  FROM records r, jsonb_each(r.custom) c
  WHERE ${ofRecords} AND (jsonb_typeof(c.value) = 'number' OR c.value #>> '{}' ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}$')`;

export async function indexValues(
  { executor, organizationId }: Reader,
  recordIds: readonly string[],
): Promise<void> {
  await executor.rows(
    insertValues(sql`r.organization_id = ${organizationId} AND r.id = ANY(${recordIds}::uuid[])`),
  );
}

export async function reindexValues(reader: Reader, recordIds: readonly string[]): Promise<void> {
  await reader.executor.rows(sql`
    DELETE FROM record_values WHERE organization_id = ${reader.organizationId} AND record_id = ANY(${recordIds}::uuid[])`);
  await indexValues(reader, recordIds);
}
