import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../operator-error';
import type { Parameters } from './parameters';

/** The driver's own `ssl` parameter. */
const SSL_VALUES: Parameters = {
  true: 'verify-full',
  1: 'verify-full',
  'no-verify': 'no-verify',
  false: 'disable',
  0: 'disable',
};

/** The mode that a URL implies without naming one. It comes before PGSSLMODE only where the URL says `ssl`. */
export function withImpliedMode(given: Parameters, { PGSSLMODE }: NodeJS.ProcessEnv): Parameters {
  const asksForTls = given.sslrootcert ?? given.sslcert ?? given.sslnegotiation === 'direct';
  const sslmode = given.sslmode ?? SSL_VALUES[given.ssl ?? ''] ?? (asksForTls && !PGSSLMODE && 'require');
  return sslmode ? { ...given, sslmode } : given;
}

/**
 * The ways to connect that libpq would try for this `sslmode`, in order. The driver never falls back from one to
 * another, so each is given in a form that means one thing.
 */
export function waysToConnect(
  parameters: Parameters,
  home: string | undefined,
  variable: string,
): Parameters[] {
  const inHome = (name: string): string | undefined => {
    const file = home && join(home, '.postgresql', name);
    return file && existsSync(file) ? file : undefined;
  };
  const {
    sslrootcert: root = inHome('root.crt'),
    sslcert = inHome('postgresql.crt'),
    sslkey = sslcert && inHome('postgresql.key'),
    sslmode = root === 'system' ? 'verify-full' : 'prefer',
    sslnegotiation = 'postgres',
    ...rest
  } = parameters;
  const sslrootcert = root === 'system' ? undefined : root;
  const common = { ...rest, ssl: undefined, uselibpqcompat: 'true' };
  const plain = { ...common, sslmode: 'disable', sslnegotiation: 'postgres' };
  const unchecked = { ...common, sslmode: 'require', sslnegotiation, sslcert, sslkey };
  const fullyChecked = { ...unchecked, sslmode: 'verify-full', sslrootcert };
  // Anyone can get a certificate from a public authority, so without a root of the operator's the name counts too.
  const signed = sslrootcert ? { ...fullyChecked, sslmode: 'verify-ca' } : fullyChecked;
  const encrypted = root ? signed : unchecked;

  const modes = new Map<string, Parameters[]>([
    ['disable', [plain]],
    ['allow', [plain, encrypted]],
    ['prefer', [encrypted, plain]],
    ['require', [encrypted]],
    ['no-verify', [unchecked]],
    ['verify-ca', [signed]],
    ['verify-full', [fullyChecked]],
  ]);
  const ways = modes.get(sslmode);
  if (!ways) {
    throw new OperatorError(
      `The sslmode of ${variable}, or PGSSLMODE, must be one of ${[...modes.keys()].join(', ')}.`,
    );
  }
  return parameters.host?.startsWith('/') ? [plain] : ways;
}
