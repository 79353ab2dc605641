import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { catalog } from '../../src/features/catalog/modules';
import { closeListeners, Listener } from '../integrations/listener';
import { Client } from '../support/client';
import { DataDirectory } from '../support/data-directory';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';
import { runAmbit, startServer } from '../support/process';
import { Postgres15 } from './postgres-15';

const cleanUps = [];
let primary;
beforeEach(async () => {
  primary = new Postgres15();
  cleanUps.push(() => primary.remove());
  await primary.create().start();
});
afterEach(async () => {
  await closeListeners();
  while (cleanUps.length > 0) await cleanUps.pop()();
});

async function serve(DATABASE_URL) {
  const server = await startServer({ DATABASE_URL });
  cleanUps.push(() => server.stop());
  return server;
}

// Georgian has had capitals since Unicode 11, which the embedded PostgreSQL's ICU predates.
test('a move to a newer ICU keeps search working, and names the values that it would make the same', async () => {
  const data = new DataDirectory();
  cleanUps.push(() => data.remove());
  const { admin } = await Organization.create((await data.start()).url);
  const backUp = async (name) => {
    await runAmbit(['backup', join(data.parent, name)], { AMBIT_DATA_DIR: data.path });
    return join(data.parent, name);
  };
  await admin.create('CONTACTS', { city: 'თბილისი' });
  const addPosition = (name) =>
    admin.get(`mutation { createDictionaryEntry(dictionary: POSITION, name: "${name}") { id } }`);
  await addPosition('გუნდი');
  const distinct = await backUp('distinct');
  await addPosition('გუნდი'.toUpperCase());
  const settings = { DATABASE_URL: primary.url() };

  expect(await runAmbit(['restore', await backUp('clashing')], settings)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^ambit: Nothing was restored.*ICU.* in dictionary_entries .*ᲒᲣᲜᲓᲘ.*Change one.*\n$/,
    ),
  });
  expect(await runAmbit(['restore', distinct], settings)).toMatchObject({ status: 0 });
  const moved = new Client(admin.token, (await serve(primary.url())).url);
  expect(await moved.get('{ search(text: "თბილისი") { totalCount } }')).toEqual({ totalCount: 1 });
});

test("a changed ICU is reported at start, and the manual's steps mend search and end the warning", async () => {
  const url = primary.url();
  const first = await serve(url);
  const { admin } = await Organization.create(first.url);
  await admin.create('CONTACTS', { city: 'Gdańsk' });
  await runSql(
    `UPDATE pg_collation SET collversion = '1.1' WHERE collname = 'und-x-icu'; UPDATE records SET search_text = ''`,
    [],
    url,
  );
  const WARNING = /"level":"warn".*und-x-icu.*REINDEX.*search_text/;
  expect((await serve(url)).output()).toMatch(WARNING);

  const manual = readFileSync(join(__dirname, '../../docs/database.md'), 'utf8');
  const [steps] = /^REINDEX[^`]+/m.exec(manual);
  for (const step of steps.replaceAll('ambit', new URL(url).pathname.slice(1)).split(';'))
    await runSql(step, [], url);

  expect(await admin.get('{ search(text: "GDAŃSK") { totalCount } }')).toEqual({ totalCount: 1 });
  expect(first.output() + (await serve(url)).output()).not.toMatch(WARNING);
  for (const { type, column } of catalog.modules.flatMap(({ fields }) => fields))
    if (type === 'text') expect(steps).toContain(` ${column},`);
});

test('after a failover that leaves its connections on the former primary, the server follows the new one', async () => {
  // Like a host name: only new connections learn that it has moved.
  let target = primary;
  const name = createServer((client) => {
    const database = connect(target.port, '127.0.0.1');
    client.on('error', () => database.destroy()).pipe(database);
    database.on('error', () => client.destroy()).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(name, 'listening');
  const standby = new Postgres15();
  cleanUps.push(
    () => name.close(),
    () => standby.remove(),
  );
  const server = await serve(`postgres://ambit@127.0.0.1:${name.address().port}/postgres`);
  const { admin } = await Organization.create(server.url);
  standby.run('pg_basebackup', '-d', primary.url(), '-D', standby.data, '-R', '-c', 'fast', '--no-sync');
  await standby.start();
  const ready = async () => (await fetch(`${server.url}/health/ready`)).status;

  await runSql('ALTER SYSTEM SET default_transaction_read_only = on', [], primary.url());
  await runSql('SELECT pg_reload_conf()', [], primary.url());
  await eventually(async () => expect(await ready()).toBe(503));
  await admin.get('{ deals { totalCount } }');

  target = standby;
  const { extensions } = await admin.error('mutation { createDeal(input: { name: "Early" }) { id } }');
  expect([extensions.unavailable, await ready()]).toEqual([true, 503]);

  standby.run('pg_ctl', 'promote', '-w', '-D', standby.data);
  await eventually(async () => expect(await ready()).toBe(200));
  const listeners = `SELECT FROM pg_stat_activity WHERE application_name = 'ambit listener'`;
  await eventually(async () => expect(await runSql(listeners, [], primary.url())).toEqual([]));
  const subscription = await eventually(async () => {
    const listener = await Listener.open(admin, server.url);
    const started = await listener.subscribe();
    expect(listener.isClosed).toBe(false);
    return started;
  });
  await admin.create('DEALS');
  await eventually(() => expect(subscription.results).toHaveLength(1));
  expect(await runSql('SELECT FROM records', [], standby.url())).toHaveLength(1);
});
