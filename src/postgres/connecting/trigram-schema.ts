import type { MigrationInterface, QueryRunner } from 'typeorm';
import { OperatorError } from '../operator-error';

const HIDDEN_SCHEMA = `
  SELECT quote_ident(nspname) AS name, has_schema_privilege(n.oid, 'USAGE') AS usable
  FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
  WHERE extname = 'pg_trgm' AND nspname <> ALL (current_schemas(true))`;

async function revealTrigrams(runner: QueryRunner): Promise<void> {
  const [schema] = (await runner.query(HIDDEN_SCHEMA)) as { name: string; usable: boolean }[];
  if (!schema) return;
  if (!schema.usable) {
    throw new OperatorError(
      `pg_trgm is in the schema ${schema.name}. Grant the user of DATABASE_URL USAGE on that schema.`,
    );
  }
  await runner.query(`SELECT set_config('search_path', current_setting('search_path') || ', ' || $1, true)`, [
    schema.name,
  ]);
}

/**
 * A database has pg_trgm in one schema only, and the migrations name its operator class without one. So that schema
 * ends the search path for the rest of their transaction, which works behind a pooler too.
 */
export function findTrigramsIn(migration: MigrationInterface): void {
  const up = migration.up.bind(migration);
  migration.up = async (runner): Promise<void> => {
    await revealTrigrams(runner);
    await up(runner);
  };
}
