import { Client } from 'pg';
import { OperatorError } from '../operator-error';

const OLDEST_SUPPORTED = 15;

export interface Findings {
  /** A pooler such as PgBouncer stands before the database. */
  readonly pooled: boolean;
  readonly searchPath: string;
  readonly hasSchema: boolean;
  /** Ambit's tables are in the first schema of the search path. */
  readonly holdsTables: boolean;
  /** Every schema that holds an Ambit, whether or not the user may use it. */
  readonly installedIn: readonly string[];
}

interface Facts extends Omit<Findings, 'pooled'> {
  pid: number;
  major: number;
  encoding: string;
  hasIcu: boolean;
}

const FACTS = `
  SELECT pg_backend_pid() AS pid, current_setting('server_version_num')::integer / 10000 AS major,
    current_setting('server_encoding') AS encoding, EXISTS (SELECT FROM pg_collation WHERE collname = 'und-x-icu') AS "hasIcu",
    current_setting('search_path') AS "searchPath", current_schema() IS NOT NULL AS "hasSchema",
    EXISTS (SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'record_owners') AS "holdsTables",
    ARRAY(SELECT schemaname::text FROM pg_tables WHERE tablename IN ('organizations', 'records', 'record_owners', 'migrations')
      GROUP BY schemaname HAVING count(*) = 4 ORDER BY schemaname) AS "installedIn"`;

export class Unreachable extends OperatorError {
  constructor(
    variable: string,
    readonly reason: string,
    readonly kind: 'no answer' | 'no TLS' | 'refused' = 'refused',
  ) {
    super(`Cannot reach the database of ${variable}: ${reason}.`);
  }
}

function explain(thrown: unknown, variable: string): Unreachable {
  const error: unknown = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  if (!(error instanceof Error)) return new Unreachable(variable, 'unknown error');
  const { code = '', syscall = '', path } = error as NodeJS.ErrnoException;
  const message = error.message.replace(/\s+/g, ' ').trim();
  const because = (reason: string, kind?: Unreachable['kind']): Unreachable =>
    new Unreachable(variable, reason, kind);

  if (['connect', 'getaddrinfo'].includes(syscall) || message === 'timeout expired')
    return because(message, 'no answer');
  if (message.includes('does not support SSL'))
    return because('it offers no TLS. Turn that on, or set sslmode=disable', 'no TLS');
  if (path) return because(`the certificate or key ${path} cannot be read (${code})`);
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return because(
      'its certificate is for another host. Use the name in the certificate, or sslmode=verify-ca',
    );
  if (/CERT|UNABLE_TO_VERIFY/.test(code) && !code.startsWith('ERR_'))
    return because(
      `its certificate is not trusted (${message}). Name the file of its authority in sslrootcert`,
    );
  if (message.includes('client password must be'))
    return because('it asks for a password, and the URL has none');
  if (message.includes('unsupported startup parameter'))
    return because(
      `${message}. A pooler passes on no options, so set them with ALTER ROLE or ALTER DATABASE`,
    );
  return because(message);
}

/** Checks that the database can serve Ambit. */
export async function probe(url: string, variable = 'DATABASE_URL'): Promise<Findings> {
  let facts: Facts | undefined;
  let client: Client | undefined;
  try {
    client = new Client({ connectionString: url, connectionTimeoutMillis: 5000, query_timeout: 5000 });
    client.on('error', () => undefined);
    await client.connect();
    [facts] = (await client.query<Facts>(FACTS)).rows;
    await client.end();
  } catch (error) {
    // After a failed handshake, a polite end can wait for ever.
    client?.connection.stream.destroy();
    throw explain(error, variable);
  }
  if (!facts || facts.major < OLDEST_SUPPORTED || facts.encoding !== 'UTF8' || !facts.hasIcu) {
    throw new OperatorError(
      `${variable} must name a UTF8 database on PostgreSQL ${OLDEST_SUPPORTED} or later, built with ICU.`,
    );
  }
  // A pooler makes up the process id that it gives its clients.
  return { ...facts, pooled: Reflect.get(client, 'processID') !== facts.pid };
}
