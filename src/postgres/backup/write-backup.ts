import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Client } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { lacksPrivilege } from '../errors';
import { OperatorError } from '../operator-error';
import { copyTarget, FORMAT_VERSION, type Header, inCopyTransaction } from './format';
import { SECTION_END } from './sections';

/**
 * Asked of the database, not of the entities, so a later release can back up data that it has not migrated yet.
 * And not of information_schema, which hides what the user may not read: that must fail the backup, not be left out.
 * Only a closed table of another owner is taken for another program's.
 */
const TENANT_TABLES = `
  WITH tables AS (
    SELECT c.oid, relname, relowner FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname = current_schema() AND relkind IN ('r', 'p'))
  SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
  FROM tables JOIN pg_attribute ON attrelid = tables.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
  WHERE has_any_column_privilege(tables.oid, 'SELECT') OR relowner IN (SELECT relowner FROM tables WHERE relname = 'organizations')
  GROUP BY relname HAVING relname = 'organizations' OR bool_or(attname = 'organization_id') ORDER BY relname`;

const WAITING_JOBS = `
  SELECT j.task_identifier, p.payload, j.queue_name, j.run_at, j.max_attempts, j.key, j.priority, ARRAY(SELECT jsonb_object_keys(p.flags))
  FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs p USING (id) WHERE j.attempts < j.max_attempts ORDER BY id`;

async function* contents(client: Client): AsyncGenerator<string | Buffer> {
  const { rows: tables } = await client.query<Header['tables'][number]>(TENANT_TABLES);
  if (tables.length === 0) throw new OperatorError('This database holds nothing of Ambit to back up.');
  const { rows: migrations } = await client.query<{ name: string }>(
    'SELECT name FROM migrations ORDER BY id',
  );
  const header: Header = {
    format: 'ambit-backup',
    version: FORMAT_VERSION,
    migrations: migrations.map(({ name }) => name),
    tables,
  };
  yield `${JSON.stringify(header)}\n${SECTION_END}`;
  for (const source of [...tables.map(copyTarget), `(${WAITING_JOBS})`]) {
    yield* client.query(copyTo(`COPY ${source} TO STDOUT`)) as AsyncIterable<Buffer>;
    yield SECTION_END;
  }
}

/** Writes the database as it stands at one moment. Servers can go on writing meanwhile. */
export function writeBackup(url: string, openFile: () => Writable): Promise<void> {
  return inCopyTransaction(url, 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', (client) =>
    pipeline(contents(client), createGzip({ level: 3 }), openFile()),
  ).catch((error: unknown) => {
    if (!lacksPrivilege(error)) throw error;
    throw new OperatorError(
      `Nothing was backed up: ${(error as Error).message}. Use the database's owner, or a role with pg_read_all_data and BYPASSRLS.`,
    );
  });
}
