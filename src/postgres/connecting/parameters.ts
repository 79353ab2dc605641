import { userInfo } from 'node:os';
import { OperatorError } from '../operator-error';

/** Connection parameters under libpq's names. Those that it does not have are passed on to the driver. */
export type Parameters = Readonly<Partial<Record<string, string>>>;

const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  dbname: 'PGDATABASE',
  options: 'PGOPTIONS',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslnegotiation: 'PGSSLNEGOTIATION',
};

/** The URL class will not do: it refuses a user or a port that comes without a host. */
const URL_PARTS = new RegExp(
  '^postgres(?:ql)?://(?:(?<user>[^/?#:]*)(?::(?<password>[^/?#]*))?@)?' +
    '(?:\\[(?<ipv6>[^\\]]*)\\]|(?<host>[^/?#:@]*))(?::(?<port>\\d*))?' +
    '(?:/(?<dbname>[^?#]*))?(?:\\?(?![^=]*@)(?<query>[^#]*))?(?:#[^@]*)?$',
);

/** A percent sign that starts no character stands for itself. */
const decode = (text = ''): string =>
  text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });

const withoutEmpty = (parameters: Parameters): Parameters =>
  Object.fromEntries(Object.entries(parameters).filter(([, value]) => value));

function systemUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}

/** What the URL itself says. It can hold a password, so an error names only its `variable`. */
export function readUrl(url: string, variable: string): Parameters {
  const parts: Parameters | undefined = URL_PARTS.exec(url.trim())?.groups;
  if (!parts) {
    throw new OperatorError(
      `${variable} is malformed. Percent-encode any # / ? or % in its password, and name one host.`,
    );
  }
  const query: Parameters = Object.fromEntries(new URLSearchParams(parts.query));
  return withoutEmpty({
    user: decode(parts.user),
    password: decode(parts.password),
    host: decode(parts.ipv6 ?? parts.host),
    port: parts.port,
    ...withoutEmpty(query),
    dbname: parts.dbname ? decode(parts.dbname) : query.dbname,
  });
}

/** What the URL leaves out comes from the `PG*` variables, and then from the defaults. */
export function complete(given: Parameters, environment: NodeJS.ProcessEnv, variable: string): Parameters {
  const inherited = Object.fromEntries(
    Object.entries(VARIABLES).map(([name, from]) => [name, environment[from]]),
  );
  const all = { ...withoutEmpty(inherited), ...given };
  const { host = 'localhost', port = '5432', user = environment.USER ?? systemUser(), dbname = user } = all;
  if (host.includes(','))
    throw new OperatorError(`${variable} must name one host, which follows the primary.`);
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new OperatorError(`The port of ${variable}, or PGPORT, must be a whole number up to 65535.`);
  if (!user) throw new OperatorError(`${variable} must name a user, as in postgres://user@host/database.`);
  return { ...all, host, port, user, dbname };
}

/** Spells everything out, so that the driver has nothing to guess. */
export function writeUrl({ dbname = '', ...parameters }: Parameters): string {
  // Where a URL has no options, the driver would take PGOPTIONS.
  const options = parameters.options ?? (process.env.PGOPTIONS && ' ');
  const query = new URLSearchParams(withoutEmpty({ ...parameters, options }) as Record<string, string>);
  if (!/[?#]/.test(dbname)) return `postgres:///${encodeURI(dbname)}?${query.toString()}`;
  // The driver cannot read these two signs in a path.
  if (dbname === process.env.PGDATABASE) return `postgres:///?${query.toString()}`;
  throw new OperatorError('Name a database that has ? or # in its name in PGDATABASE, not in the URL.');
}

/** Adds settings to the sessions of a URL. They come last, so they win over the operator's. */
export function withSettings(url: string, settings: Readonly<Record<string, string>>): string {
  const extended = new URL(url);
  const added = Object.entries(settings).map(
    ([name, value]) => `-c ${name}=${value.replace(/[\\\s]/g, '\\$&')}`,
  );
  extended.searchParams.set(
    'options',
    [extended.searchParams.get('options') ?? '', ...added].join(' ').trim(),
  );
  return extended.href;
}
