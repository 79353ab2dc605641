import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { Client } from '../support/client';
import { DataDirectory } from '../support/data-directory';
import { LOG_IN, Organization, PASSWORD, unique } from '../support/organization';
import { createDatabase } from '../support/postgres';
import { runAmbit, spawnAmbit } from '../support/process';

const SHARED = { DATABASE_URL: process.env.TEST_DATABASE_URL };

const logIn = (organizationSlug, email, password) =>
  new Client().outcome(LOG_IN, { input: { organizationSlug, email, password } });
const printedPassword = ({ stdout }) => /shown only once: (\S+)/.exec(stdout)[1];
const oneLine = (text) => ({
  status: 1,
  stderr: expect.stringMatching(new RegExp(`^ambit: .*${text}.*\\n$`)),
});

test('--version and --help need no database', async () => {
  expect(await runAmbit(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  const { stdout } = await runAmbit(['--help']);
  for (const command of [
    'serve',
    'migrate',
    'create-organization',
    'reset-password',
    'roles',
    'backup',
    'restore',
  ])
    expect(stdout).toContain(`\n  ${command}`);
});

test('migrate runs what is pending, once', async () => {
  const settings = { DATABASE_URL: await createDatabase() };
  expect((await runAmbit(['migrate'], settings)).stdout).toMatch(/^Migrated: Core/);
  expect((await runAmbit(['migrate'], settings)).stdout).toBe('The database is up to date.\n');
});

test('create-organization prints a password that works, and refuses a slug that is taken', async () => {
  const slug = unique('org');
  const args = ['create-organization', '--name', 'Example', '--slug', slug, '--email', 'boss@example.com'];
  const created = await runAmbit(args, { ...SHARED, AMBIT_SIGNUP: 'closed' });

  expect(await logIn(slug, 'boss@example.com', printedPassword(created))).toBe('OK');
  expect(await runAmbit(args, SHARED)).toMatchObject(oneLine('slug'));
});

test('create-organization takes a currency, and makes nothing if it is not one', async () => {
  const slug = unique('org');
  const email = 'boss@example.com';
  const create = (currency) =>
    runAmbit(
      ['create-organization', '--name', 'Example', '--slug', slug, '--email', email, '--currency', currency],
      SHARED,
    );

  expect(await create('zloty')).toMatchObject(oneLine('ISO 4217'));
  const password = printedPassword(await create('pln'));
  const { token } = await new Client().get(LOG_IN, { input: { organizationSlug: slug, email, password } });
  expect(await new Client(token).get('{ salesSettings { currency } }')).toEqual({ currency: 'PLN' });
});

test('reset-password lets a locked-out user in, and ends their sign-ins', async () => {
  const { slug, admin } = await Organization.create();
  await Promise.all(Array.from({ length: 10 }, () => logIn(slug, admin.email, 'wrong')));
  expect(await logIn(slug, admin.email, PASSWORD)).toBe('RATE_LIMITED');

  const { child, ended } = spawnAmbit(
    ['reset-password', '-o', slug, '--email', admin.email.toUpperCase(), '--password-stdin'],
    SHARED,
  );
  child.stdin.end('chosen by the operator\n');
  expect(await ended).toMatchObject({ status: 0, stdout: expect.not.stringContaining('chosen') });

  expect([
    await logIn(slug, admin.email, 'chosen by the operator'),
    await admin.outcome('{ me { id } }'),
  ]).toEqual(['OK', 'UNAUTHENTICATED']);
  expect(
    await runAmbit(['reset-password', '-o', slug, '--email', 'nobody@example.com'], SHARED),
  ).toMatchObject(oneLine('no active user'));
});

test('each wrong setting is named, and its value is not', async () => {
  const wrong = {
    PORT: '70000',
    DATABASE_URL: 'mysql://user:hunter2@host',
    AMBIT_LISTEN_URL: 'x',
    SMTP_URL: 'host',
    AMBIT_RATE_LIMIT: '-1',
    AMBIT_SIGNUP: 'yes',
    AMBIT_CORS_ORIGINS: '*',
    AMBIT_TRUSTED_PROXIES: 'true',
    AMBIT_METRICS_TOKEN: 'short',
    AMBIT_KEEP_ALIVE_SECONDS: '0',
    AMBIT_LOG_LEVEL: 'loud',
    AMBIT_STATEMENT_TIMEOUT_SECONDS: '1s',
  };
  const result = await runAmbit(['serve'], wrong);
  for (const name of Object.keys(wrong)) expect(result).toMatchObject(oneLine(`${name} must`));
  expect(result.stderr).not.toContain('hunter2');
});

test('a busy port or an unreachable database gives one line', async () => {
  const { port } = new URL(process.env.TEST_SERVER_URL);
  const missing = Object.assign(new URL(SHARED.DATABASE_URL), { pathname: 'missing' }).href;

  expect(await runAmbit(['serve'], { ...SHARED, PORT: port })).toMatchObject(
    oneLine(`Port ${port} of 127.0.0.1 is in use`),
  );
  expect(await runAmbit(['serve'], { DATABASE_URL: missing })).toMatchObject(
    oneLine('Cannot reach the database of DATABASE_URL'),
  );
});

test('a URL that an unescaped password breaks is explained, without the password', async () => {
  const result = await runAmbit(['migrate'], { DATABASE_URL: 'postgres://ambit:hunter#2@127.0.0.1/ambit' });
  expect(result).toMatchObject(oneLine('Percent-encode'));
  expect(result.stderr).not.toContain('hunter');
});

test('a command that needs data makes no empty database', async () => {
  const data = new DataDirectory();
  expect(await runAmbit(['backup', `${data.parent}/backup`], { AMBIT_DATA_DIR: data.path })).toMatchObject(
    oneLine('There is no database in'),
  );
  expect(existsSync(data.path)).toBe(false);
  await data.remove();
});
