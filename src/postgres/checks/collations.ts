import type { Executor } from '../pool/connection';
import { sql } from '../sql';

export interface ChangedCollation {
  readonly name: string;
  readonly recorded: string;
  readonly actual: string;
}

/** The collations under Ambit's indexes whose library, ICU or libc, is not the one that PostgreSQL recorded. */
export function changedCollations(executor: Executor): Promise<ChangedCollation[]> {
  return executor.rows<ChangedCollation>(sql`
    SELECT * FROM (
      SELECT collname AS name, collversion AS recorded, pg_collation_actual_version(oid) AS actual
      FROM pg_collation WHERE collname IN ('und-x-icu', 'pl-x-icu')
      UNION ALL
      SELECT 'default', datcollversion, pg_database_collation_actual_version(oid)
      FROM pg_database WHERE datname = current_database()
    ) AS versions WHERE recorded <> actual`);
}
