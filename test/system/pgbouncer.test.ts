import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { invite } from '../identity/mail/installation';
import { startMailbox } from '../identity/mail/mailbox';
import { closeListeners, Listener } from '../integrations/listener';
import { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { CREATE_USER, Organization, UPDATE_ROLE } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { runAmbit, startServer } from '../support/process';
import { freePort } from './postgres-15';

const folder = mkdtempSync(join(tmpdir(), 'ambit-pgbouncer-'));
let pgbouncer, pooledUrl, sessionUrl, listening, deaf, organization;

beforeAll(async () => {
  const direct = new URL(await createDatabase());
  const port = await freePort();
  // Ambit cannot choose a pooled session's time zone or date style as it connects.
  await runSql(`ALTER DATABASE ${direct.pathname.slice(1)} SET TimeZone = 'Asia/Kathmandu'`);
  await runSql(`ALTER DATABASE ${direct.pathname.slice(1)} SET DateStyle = 'SQL, DMY'`);
  writeFileSync(join(folder, 'users'), `"${direct.username}" "${decodeURIComponent(direct.password)}"`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    [
      '[databases]',
      `* = host=${direct.hostname} port=${direct.port || 5432}`,
      `session = host=${direct.hostname} port=${direct.port || 5432} dbname=${direct.pathname.slice(1)} pool_mode=session pool_size=40`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'pool_mode = transaction',
      'default_pool_size = 4',
      'auth_type = scram-sha-256',
      `auth_file = ${folder}/users`,
    ].join('\n'),
  );
  chmodSync(folder, 0o755);
  // It refuses to run as root.
  const user = process.getuid() === 0 ? ['--user', 'nobody'] : [];
  pgbouncer = spawn('pgbouncer', [...user, join(folder, 'pgbouncer.ini')], {
    stdio: 'ignore',
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  await once(pgbouncer, 'spawn');
  pooledUrl = Object.assign(new URL(direct), { host: `127.0.0.1:${port}` }).href;
  sessionUrl = Object.assign(new URL(pooledUrl), { pathname: 'session' }).href;
  await eventually(() => runSql('SELECT', [], pooledUrl));

  [listening, deaf] = await Promise.all([
    startServer({ DATABASE_URL: pooledUrl, AMBIT_LISTEN_URL: direct.href }),
    startServer({ DATABASE_URL: pooledUrl }),
  ]);
  organization = await Organization.create(deaf.url);
});

afterAll(async () => {
  const results = await Promise.all([listening, deaf].map((server) => server?.stop()));
  pgbouncer?.kill('SIGKILL');
  rmSync(folder, { recursive: true });
  expect(results.map(({ status, stdout }) => [status, stdout.match(/.*"level":"error".*/)])).toEqual([
    [0, null],
    [0, null],
  ]);
});

test('concurrent writes and reads work, and keep their instants', async () => {
  const startsAt = '2030-01-15T09:00:00.123Z';
  const read = async () => {
    const id = await organization.admin.create('AGENDA', { startsAt });
    return (
      await organization.admin.get(
        'query ($id: ID!) { record(id: $id) { ... on AgendaEvent { startsAt } } }',
        { id },
      )
    ).startsAt;
  };
  expect(await Promise.all(Array.from({ length: 40 }, read))).toEqual(Array(40).fill(startsAt));
});

test('a right taken away through one server is gone on the other at the next request', async () => {
  const id = await organization.role();
  const elsewhere = new Client((await organization.member(id)).token, listening.url);
  expect(await elsewhere.outcome('{ deals { totalCount } }')).toBe('OK');
  await organization.admin.get(UPDATE_ROLE, {
    id,
    input: { permissions: [{ module: 'DEALS', access: 'NONE' }] },
  });
  expect(await elsewhere.outcome('{ deals { totalCount } }')).toBe('FORBIDDEN');
});

test('the job queue works', async () => {
  await organization.admin.get(CREATE_USER, {
    input: {
      firstName: 'A',
      lastName: 'B',
      email: 'invited@example.com',
      roleId: organization.builtIn.DEFAULT_USER,
    },
  });
  await eventually(() => expect(listening.output() + deaf.output()).toContain('/set-password#token='));
});

test("a live server keeps its job past the time after which a killed server's is taken over", async () => {
  const mailbox = await startMailbox();
  const url = Object.assign(new URL(pooledUrl), { pathname: new URL(await createDatabase()).pathname }).href;
  const settings = { DATABASE_URL: url, SMTP_URL: mailbox.url };
  const servers = [await startServer(settings)];
  try {
    const { email } = await invite(await Organization.create(servers[0].url), { email: 'slow@example.com' });
    await eventually(() => expect(mailbox.to(email)).toHaveLength(1));
    servers.push(await startServer(settings));
    await sleep(40_000);
    expect(mailbox.to(email)).toHaveLength(1);

    await servers[0].stop('SIGKILL');

    await eventually(() => expect(mailbox.to(email)).toHaveLength(2), 60_000);
  } finally {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    await mailbox.stop();
  }
});

test('subscriptions work with a direct URL to listen on, and without one the server says that they are off', async () => {
  const url = `${listening.url.replace('http', 'ws')}/graphql`;
  const client = createClient({
    url,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${organization.admin.token}` },
  });
  const kinds = [];
  client.subscribe(
    { query: 'subscription { recordChanged { kind } }' },
    {
      next: ({ data }) => kinds.push(data.recordChanged.kind),
      error: () => undefined,
      complete: () => undefined,
    },
  );
  await eventually(async () => {
    await organization.admin.create('DEALS');
    expect(kinds).toContain('CREATED');
  });
  await client.dispose();
  expect(deaf.output()).toContain('subscriptions are off');
});

test.each([
  ['DATABASE_URL', () => ({ DATABASE_URL: sessionUrl })],
  ['AMBIT_LISTEN_URL', () => ({ DATABASE_URL: pooledUrl, AMBIT_LISTEN_URL: sessionUrl })],
])('subscriptions work through session mode in %s', async (_name, settings) => {
  const server = await startServer(settings());
  try {
    const subscription = await (await Listener.open(organization.admin, server.url)).subscribe();
    const recordId = await organization.admin.create('DEALS');
    await eventually(() => expect(JSON.stringify(subscription.results)).toContain(recordId));
    expect(server.output()).not.toMatch(/"level":"(warn|error)"/);
  } finally {
    await closeListeners();
    await server.stop();
  }
});

test('transaction mode is refused as the place to listen', async () => {
  expect(
    await runAmbit(['serve'], { DATABASE_URL: pooledUrl, AMBIT_LISTEN_URL: pooledUrl, PORT: '0' }),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^ambit: No notification arrives .*\n$/),
  });
});

test('a backup can be taken', async () => {
  expect(await runAmbit(['backup', join(folder, 'backup')], { DATABASE_URL: pooledUrl })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
