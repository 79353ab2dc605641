import { Client } from 'pg';
import { OperatorError } from './operator-error';

const OLDEST_SUPPORTED = 15;

interface Facts {
  pid: number;
  major: number;
  encoding: string;
  hasIcu: boolean;
}

const FACTS = `
  SELECT pg_backend_pid() AS pid, current_setting('server_version_num')::integer / 10000 AS major,
    current_setting('server_encoding') AS encoding, EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu') AS "hasIcu"`;

function causeOf(error: unknown): string {
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
  if (!(first instanceof Error)) return 'unknown error';
  if (first instanceof URIError || first.message === 'Invalid URL')
    return 'the URL is malformed. Percent-encode any # / ? or % in its password';
  return first.message.includes('client password must be')
    ? 'it asks for a password, and the URL has none'
    : first.message;
}

/** Checks that the database can serve Ambit, and learns whether a pooler such as PgBouncer stands before it. */
export async function probe(url: string, variable = 'DATABASE_URL'): Promise<{ pooled: boolean }> {
  let facts: Facts | undefined;
  let client: Client | undefined;
  try {
    client = new Client({ connectionString: url, connectionTimeoutMillis: 5000, query_timeout: 5000 });
    client.on('error', () => undefined);
    await client.connect();
    [facts] = (await client.query<Facts>(FACTS)).rows;
  } catch (error) {
    throw new OperatorError(`Cannot reach the database of ${variable}: ${causeOf(error)}.`);
  } finally {
    await client?.end();
  }
  if (!facts || facts.major < OLDEST_SUPPORTED || facts.encoding !== 'UTF8' || !facts.hasIcu) {
    throw new OperatorError(
      `${variable} must name a UTF8 database on PostgreSQL ${OLDEST_SUPPORTED} or later, built with ICU.`,
    );
  }
  // A pooler makes up the process id that it gives its clients.
  return { pooled: Reflect.get(client, 'processID') !== facts.pid };
}
