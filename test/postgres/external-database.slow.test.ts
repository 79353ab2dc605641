import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { runAmbit, startServer } from '../support/process';

const folder = mkdtempSync(join(tmpdir(), 'ambit-external-'));
const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
afterAll(() => rmSync(folder, { recursive: true }));

async function serve(settings) {
  servers.push(await startServer(settings));
  return servers.at(-1);
}

async function databaseWith(statements) {
  const url = await createDatabase();
  await runSql(statements.replaceAll(':database', new URL(url).pathname.slice(1)), [], url);
  return url;
}

const schemasWithTables = async (url) =>
  (await runSql(`SELECT schemaname FROM pg_tables WHERE tablename = 'records'`, [], url)).map(
    ({ schemaname }) => schemaname,
  );
const oneLine = (text) => ({
  status: 1,
  stderr: expect.stringMatching(new RegExp(`^ambit: .*${text}.*\\n$`)),
});
const QUIET = { status: 0, stderr: '' };

test("options in the URL choose the schema and leave Ambit's own settings in force, with pg_trgm elsewhere", async () => {
  const url =
    await databaseWith(`CREATE SCHEMA crm; CREATE SCHEMA "Add ons"; CREATE EXTENSION pg_trgm SCHEMA "Add ons";
    ALTER DATABASE :database SET DateStyle = 'SQL, DMY'; ALTER DATABASE :database SET standard_conforming_strings = off`);
  const server = await serve({
    DATABASE_URL: `${url}?options=-c search_path%3Dcrm%20-c+DateStyle=German`,
    PGOPTIONS: '-c search_path=public',
    AMBIT_STATEMENT_TIMEOUT_SECONDS: '2',
  });
  const { admin } = await Organization.create(server.url);
  await admin.create('DEALS', { name: 'Windmill', closesOn: '2030-01-02' });

  expect(await schemasWithTables(url)).toEqual(['crm']);
  expect(await admin.get('{ deals { nodes { closesOn createdAt } } }')).toEqual({
    nodes: [{ closesOn: '2030-01-02', createdAt: expect.stringMatching(/^\d{4}-.*Z$/) }],
  });
  expect(await admin.get('{ search(text: "windm") { totalCount } }')).toEqual({ totalCount: 1 });

  await runSql(`ALTER TABLE crm.records ADD CHECK (pg_sleep(10)::text = '') NOT VALID`, [], url);
  expect(await admin.outcome('mutation { createDeal(input: { name: "Slow" }) { id } }')).toBe(
    'QUERY_TOO_COMPLEX',
  );
});

test('the PG variables lead migrate, backup and restore to one place', async () => {
  const [source, target] = await Promise.all([1, 2].map(() => databaseWith('CREATE SCHEMA crm')));
  const settingsFor = (url) => {
    const { hostname, port, username, password, pathname } = new URL(url);
    return {
      DATABASE_URL: 'postgres://',
      PGHOST: hostname,
      PGPORT: port,
      PGUSER: username,
      PGPASSWORD: decodeURIComponent(password),
      PGDATABASE: pathname.slice(1),
      PGOPTIONS: '-c search_path=crm',
    };
  };
  const file = join(folder, 'variables');

  expect(await runAmbit(['migrate'], settingsFor(source))).toMatchObject(QUIET);
  expect(await runAmbit(['backup', file], settingsFor(source))).toMatchObject(QUIET);
  expect(await runAmbit(['restore', file], settingsFor(target))).toMatchObject(QUIET);
  expect(await Promise.all([source, target].map(schemasWithTables))).toEqual([['crm'], ['crm']]);
});

test('PGOPTIONS does not lead away from tables that were made without it', async () => {
  const DATABASE_URL = await databaseWith('CREATE SCHEMA crm');
  const file = join(folder, 'stayed');
  await runAmbit(['create-organization', '--name=Old', '--slug=stayed', '--email=a@example.com'], {
    DATABASE_URL,
  });
  const settings = { DATABASE_URL, PGOPTIONS: '-c search_path=crm' };

  expect(await runAmbit(['migrate'], settings)).toMatchObject({ stdout: 'The database is up to date.\n' });
  expect(await runAmbit(['backup', file], settings)).toMatchObject(QUIET);
  expect(gunzipSync(readFileSync(file)).toString()).toContain('stayed');
  expect(await schemasWithTables(DATABASE_URL)).toEqual(['public']);
});

test('a password works with a bare percent sign, encoded, and as a parameter', async () => {
  const { host, pathname } = new URL(process.env.TEST_DATABASE_URL);
  const role = `${process.env.TEST_DATABASE_PREFIX}_percent`;
  await runSql(`CREATE ROLE ${role} LOGIN SUPERUSER PASSWORD '50%off @:%de'`);
  try {
    const results = await Promise.all(
      [
        `postgres://${role}:50%off @:%de@${host}${pathname}`,
        `postgresql://${role}:50%25off%20%40%3A%25de@${host}${pathname}\n`,
        `postgres://${host}?dbname=${pathname.slice(1)}&user=${role}&password=50%25off%20@:%25de`,
      ].map((DATABASE_URL) => runAmbit(['migrate'], { DATABASE_URL })),
    );
    expect(results).toMatchObject([QUIET, QUIET, QUIET]);
  } finally {
    await runSql(`DROP ROLE ${role}`);
  }
});

test.each([
  ['sslmode=sure', 'sslmode of DATABASE_URL'],
  ['sslmode=verify-full&sslrootcert=/missing.crt', '/missing.crt cannot be read'],
  ['port=none', 'port of DATABASE_URL'],
  ['options=-csearch_path%3Dmissing', 'names no schema'],
])('%s gives one line', async (query, reason) => {
  expect(
    await runAmbit(['migrate'], { DATABASE_URL: `${process.env.TEST_DATABASE_URL}?${query}` }),
  ).toMatchObject(oneLine(reason));
});

test('a URL to listen on that names another database is refused', async () => {
  const settings = { DATABASE_URL: process.env.TEST_DATABASE_URL, AMBIT_LISTEN_URL: await createDatabase() };
  expect(await runAmbit(['serve'], { ...settings, PORT: '0' })).toMatchObject(
    oneLine('No notification arrives'),
  );
});

test('a read-only database is not ready and refuses writes as unavailable, until it takes them again', async () => {
  const url = await createDatabase();
  const name = new URL(url).pathname.slice(1);
  const server = await serve({ DATABASE_URL: url });
  const { admin } = await Organization.create(server.url);
  const ready = async () => (await fetch(`${server.url}/health/ready`)).status;
  const CREATE = 'mutation { createDeal(input: { name: "Deal" }) { id } }';
  const fillPool = () =>
    Promise.all(Array.from({ length: 10 }, () => admin.outcome('{ deals { totalCount } }')));

  await runSql(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await runSql('SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [name]);
  await eventually(async () => expect(await fillPool()).toEqual(Array(10).fill('OK')));
  expect(await ready()).toBe(503);
  expect((await admin.error(CREATE)).extensions).toMatchObject({ unavailable: true });
  await fillPool();

  // The open sessions stay read-only, as would those on a former primary.
  await runSql(`ALTER DATABASE ${name} RESET default_transaction_read_only`);
  await eventually(async () => expect(await ready()).toBe(200));
  expect(await Promise.all(Array.from({ length: 10 }, () => admin.outcome(CREATE)))).toEqual(
    Array(10).fill('OK'),
  );
  expect(server.output()).not.toContain('"level":"error"');
});
