import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Client } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { OperatorError } from '../operator-error';
import { copyTarget, FORMAT_VERSION, type Header, inCopyTransaction } from './format';
import { SECTION_END } from './sections';

/** Asked of the database, not of the entities, so a later release can back up data that it has not migrated yet. */
const TENANT_TABLES = `
  SELECT table_name AS name, array_agg(column_name::text ORDER BY ordinal_position) AS columns
  FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
  WHERE table_schema = current_schema() AND table_type = 'BASE TABLE' AND is_generated = 'NEVER'
  GROUP BY table_name HAVING table_name = 'organizations' OR bool_or(column_name = 'organization_id') ORDER BY table_name`;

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
  );
}
