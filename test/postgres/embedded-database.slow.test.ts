import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findRunningPostgres } from '../../src/postgres/embedded/postmaster';
import { Client } from '../support/client';
import { DataDirectory } from '../support/data-directory';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';
import { runAmbit } from '../support/process';

// One cluster serves the whole file. Each test begins and ends with `server` running on it.
const data = new DataDirectory();
let server;
let token;

beforeAll(async () => {
  server = await data.start();
  token = (await Organization.create(server.url)).admin.token;
});
afterAll(() => data.remove());

const addContact = (name) =>
  new Client(token, server.url).get(
    'mutation ($name: String!) { createContact(input: { name: $name }) { id } }',
    {
      name,
    },
  );

const nameOf = async ({ id }) =>
  (await new Client(token, server.url).get('query ($id: ID!) { record(id: $id) { name } }', { id })).name;

async function isListening(port) {
  const socket = connect(port, '127.0.0.1');
  const listening = await once(socket, 'connect').then(
    () => true,
    () => false,
  );
  socket.destroy();
  return listening;
}

const permissionsOf = (path) => fs.statSync(path).mode & 0o777;

test.each(['SIGINT', 'SIGTERM'])('%s stops PostgreSQL too, and the data survives', async (signal) => {
  const contact = await addContact(signal);
  const { port } = data.postmaster();
  expect(await isListening(port)).toBe(true);

  // Under `npm start`, Ctrl-C arrives twice: from the terminal and from npm.
  server.child.kill(signal);
  await sleep(2);
  expect((await server.stop(signal)).status).toBe(0);

  expect(await isListening(port)).toBe(false);
  expect(await findRunningPostgres(data.path)).toBeUndefined();
  server = await data.start();
  expect(await nameOf(contact)).toBe(signal);
});

test('it runs under a private folder, on loopback only and behind a password', async () => {
  expect(permissionsOf(data.parent)).toBe(0o700);
  expect(permissionsOf(join(data.path, 'postgres-password'))).toBe(0o600);

  const url = new URL(await findRunningPostgres(data.path));
  const settings = await runSql(
    `SELECT current_setting('listen_addresses') AS addresses, current_setting('unix_socket_directories') AS sockets,
            current_setting('fsync') AS fsync, lower('ŻÓŁW') AS lowered`,
    [],
    url.href,
  );
  expect(settings).toEqual([{ addresses: '127.0.0.1', sockets: '', fsync: 'on', lowered: 'żółw' }]);

  url.password = 'wrong';
  await expect(runSql('SELECT 1', [], url.href)).rejects.toThrow('password authentication failed');
});

test('a second start on the same data is refused, and the first goes on', async () => {
  const { pid } = data.postmaster();

  const second = await runAmbit(['serve'], { AMBIT_DATA_DIR: data.path, PORT: '0' });

  expect(second.status).toBe(1);
  expect(second.stderr.trim().split('\n')).toEqual([
    expect.stringContaining(`in use by another Ambit (process ${server.child.pid})`),
  ]);
  expect(data.postmaster().pid).toBe(pid);
  expect(await nameOf(await addContact('Undisturbed'))).toBe('Undisturbed');
});

test('after kill -9 of Ambit, the next start replaces the PostgreSQL it left', async () => {
  const contact = await addContact('Acknowledged');
  const { port } = data.postmaster();
  await server.stop('SIGKILL');
  expect(await isListening(port)).toBe(true);

  server = await data.start();

  expect(await nameOf(contact)).toBe('Acknowledged');
  expect(await isListening(port)).toBe(false);
});

test('after kill -9 of both, the next start works even if another process has their pids', async () => {
  const contact = await addContact('Recovered');
  const { pid } = data.postmaster();
  await server.stop('SIGKILL');
  process.kill(pid, 'SIGKILL');

  // This test's process stands in for a stranger that was given the same pids.
  const reused = (text) => text.replace(/\d+/, String(process.pid));
  const lock = fs.readdirSync(data.path).find((name) => name.startsWith('ambit-lock-'));
  fs.renameSync(join(data.path, lock), join(data.path, reused(lock)));
  for (const file of ['postgres-process', 'postgres/postmaster.pid'].map((name) => join(data.path, name))) {
    fs.writeFileSync(file, reused(fs.readFileSync(file, 'utf8')));
  }

  server = await data.start();
  expect(await nameOf(contact)).toBe('Recovered');
});

test('a PostgreSQL killed under a running Ambit comes back on the same port', async () => {
  const contact = await addContact('Still here');
  const killed = data.postmaster();

  process.kill(killed.pid, 'SIGKILL');

  await eventually(async () => {
    expect(data.postmaster().pid).not.toBe(killed.pid);
    expect(await nameOf(contact)).toBe('Still here');
  });
  expect(data.postmaster().port).toBe(killed.port);
});

const MAIN = join(__dirname, '../../dist/src/cli/main.js');
const NAMELESS = { uid: 54_321, gid: 54_321, cwd: '/', encoding: 'utf8' };
// It takes root to become that user, and a checkout that others may read.
const testAsNameless = spawnSync('test', ['-r', MAIN], NAMELESS).status === 0 ? test : test.skip;

testAsNameless(
  'a user id with no name and no home is told what to do, and can use an external database',
  () => {
    const path = fs.mkdtempSync(join(tmpdir(), 'ambit-nameless-'));
    fs.chownSync(path, NAMELESS.uid, NAMELESS.gid);
    const migrate = (env) => spawnSync(process.execPath, [MAIN, 'migrate'], { ...NAMELESS, env });
    const embedded = migrate({ AMBIT_DATA_DIR: path });
    fs.rmSync(path, { recursive: true });

    expect(embedded.stderr).toMatch(/^ambit: .*user id 54321.*\/etc\/passwd.*set DATABASE_URL.\n$/);
    expect(migrate({ DATABASE_URL: process.env.TEST_DATABASE_URL })).toMatchObject({ status: 0, stderr: '' });
  },
);

test('data of another major version is refused and left as it was', async () => {
  const path = join(data.parent, 'older');
  fs.mkdirSync(join(path, 'postgres'), { recursive: true });
  fs.writeFileSync(join(path, 'postgres', 'PG_VERSION'), '12\n');

  const { status, stderr } = await runAmbit(['serve'], { AMBIT_DATA_DIR: path, PORT: '0' });

  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining('holds data of PostgreSQL 12')]);
  expect(fs.readdirSync(join(path, 'postgres'))).toEqual(['PG_VERSION']);
});
