import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeListeners, Listener } from '../integrations/listener';
import { DataDirectory } from '../support/data-directory';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';
import { runAmbit, startServer } from '../support/process';
import { Postgres15 } from './postgres-15';

const postgres = new Postgres15();
const [own, stranger, home] = ['own.crt', 'stranger.crt', 'home'].map((name) => join(postgres.folder, name));
const CLIENT = `sslcert=${postgres.folder}/ambit.crt&sslkey=${postgres.folder}/ambit.key`;
const socketUrl = () => `postgres://ambit@:${postgres.port}/postgres?host=${postgres.folder}`;

// Each database admits one kind of connection, so getting in shows which kind was used.
beforeAll(async () => {
  for (const [name, subject] of [
    ['own', 'localhost'],
    ['stranger', 'localhost'],
    ['ambit', 'ambit'],
  ]) {
    const files = ['-keyout', `${name}.key`, '-out', `${name}.crt`];
    postgres.run(
      'openssl',
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-subj',
      `/CN=${subject}`,
      ...files,
    );
  }
  mkdirSync(join(home, '.postgresql'), { recursive: true });
  copyFileSync(own, join(home, '.postgresql/root.crt'));
  writeFileSync(
    join(postgres.create().data, 'pg_hba.conf'),
    [
      'local all all trust',
      'hostnossl postgres all all trust',
      'hostssl tls all all trust',
      'hostssl mutual all all cert',
    ].join('\n'),
  );
  await postgres.start(
    '-c ssl=on -c ssl_cert_file=../own.crt -c ssl_key_file=../own.key -c ssl_ca_file=../ambit.crt',
  );
  for (const name of ['tls', 'mutual']) await runSql(`CREATE DATABASE ${name}`, [], postgres.url());
});
afterAll(() => postgres.remove());

const migrate = (DATABASE_URL, variables) =>
  runAmbit(['migrate'], { DATABASE_URL, HOME: postgres.folder, ...variables });
const psqlConnects = (url, variables) =>
  spawnSync('psql', [url, '-wc', 'SELECT'], {
    env: { PATH: process.env.PATH, HOME: postgres.folder, ...variables },
  }).status === 0;

test.each([
  ['tls', {}],
  ['postgres', {}],
  ['tls?sslmode=allow', {}],
  ['postgres?sslmode=prefer', {}],
  ['tls?sslmode=require', {}],
  ['tls', { PGSSLMODE: 'require' }],
  ['postgres?sslmode=disable', { PGSSLMODE: 'require' }],
  [`tls?sslmode=verify-ca&sslrootcert=${own}`, {}],
  ['tls?host=localhost', { PGSSLMODE: 'verify-full', PGSSLROOTCERT: own }],
  ['tls?host=localhost&sslmode=verify-full', { HOME: home }],
])('%s with %j connects without a word, as psql does', async (path, variables) => {
  expect(psqlConnects(postgres.url(path), variables)).toBe(true);
  expect(await migrate(postgres.url(path), variables)).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  ['tls?sslmode=disable', {}, 'no encryption'],
  ['postgres?sslmode=require', {}, 'SSL encryption'],
  ['tls?sslmode=verify-ca', {}, 'sslrootcert'],
  ['tls?host=localhost&sslmode=verify-full', {}, 'sslrootcert'],
  ['tls?sslmode=require', { PGSSLROOTCERT: stranger }, 'not trusted'],
  [`tls?sslmode=verify-full&sslrootcert=${own}`, {}, 'another host'],
  ['mutual?sslmode=require', {}, 'client certificate'],
])('%s with %j is refused in one line, as by psql', async (path, variables, reason) => {
  expect(psqlConnects(postgres.url(path), variables)).toBe(false);
  expect(await migrate(postgres.url(path), variables)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(new RegExp(`^ambit: .*${reason}.*\\n$`)),
  });
});

test("a client certificate, a socket and the driver's own spellings connect", async () => {
  for (const url of [
    postgres.url(`mutual?${CLIENT}`),
    `${socketUrl()}&sslmode=require`,
    `postgres://ambit@${encodeURIComponent(postgres.folder)}:${postgres.port}/postgres`,
    postgres.url('tls?sslmode=no-verify'),
    postgres.url('tls?ssl=no-verify'),
    postgres.url('tls?uselibpqcompat=true&sslmode=require'),
    postgres.url(`tls?ssl=true&host=localhost&sslrootcert=${own}`),
    postgres.url('postgres?ssl=0'),
  ])
    expect([url, await migrate(url)]).toMatchObject([url, { status: 0, stderr: '' }]);
  expect(await migrate(postgres.url('tls?ssl=true'))).toMatchObject({ status: 1 });
});

test('the pool, the queue, the listener and a backup all use TLS', async () => {
  const settings = { DATABASE_URL: postgres.url('tls?sslmode=require') };
  const server = await startServer(settings);
  try {
    const { admin } = await Organization.create(server.url);
    const subscription = await (await Listener.open(admin, server.url)).subscribe();
    await admin.create('DEALS');
    await eventually(() => expect(subscription.results).toHaveLength(1));
    expect(await runAmbit(['backup', join(postgres.folder, 'backup')], settings)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(server.output()).not.toMatch(/warn|error/i);
  } finally {
    await closeListeners();
    await server.stop();
  }
});

test('the embedded database is not affected by the PG variables', async () => {
  const data = new DataDirectory();
  const variables = { PGSSLMODE: 'verify-full', PGSSLNEGOTIATION: 'direct', PGOPTIONS: '-c unknown=1' };
  try {
    await data.start(variables);
    expect(
      await runAmbit(['backup', join(data.parent, 'backup')], { AMBIT_DATA_DIR: data.path, ...variables }),
    ).toMatchObject({ status: 0, stderr: '' });
  } finally {
    await data.remove();
  }
});
