import { WORKERS_PER_ORGANIZATION } from '../../src/postgres/jobs/worker-shares';
import { Installation } from '../identity/mail/installation';
import { createAll, sorted } from '../records/operations';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { runSql } from '../support/postgres';
import { addWebhook, integrate, REVOKE } from './operations';
import { startReceiver } from './receiver';

let ambit, receiver;

beforeAll(async () => {
  receiver = await startReceiver();
  ambit = await Installation.start({ AMBIT_WEBHOOK_ALLOW_PRIVATE: 'on' });
});
afterAll(async () => {
  await receiver.stop();
  await ambit.stop();
});

/** A new organization with a webhook to each endpoint. */
async function hookUp(...endpoints) {
  const { admin, builtIn } = await Organization.create(ambit.server.url);
  const webhooks = [];
  for (const endpoint of endpoints)
    webhooks.push(await addWebhook(admin, await integrate(admin, builtIn.DEFAULT_USER), endpoint));
  return { admin, webhooks };
}

test('a silent receiver holds up neither the writer nor other webhooks', async () => {
  const [slow, quick] = [receiver.endpoint(), receiver.endpoint()];
  const { admin } = await hookUp(slow, quick);
  const release = slow.hold();

  for (let count = 0; count < 30; count++) await admin.create('CONTACTS');

  await quick.received(30);
  expect(slow.requests).toHaveLength(1);
  release();
  await ambit.settled();
  expect(new Set(slow.events.map(({ data }) => data.id)).size).toBe(30);
});

test("one organization's silent receivers, however many, leave workers for the others", async () => {
  const [slow, quick] = [receiver.endpoint(), receiver.endpoint()];
  const [hog, other] = [await hookUp(...Array(30).fill(slow)), await hookUp(quick)];
  const release = slow.hold();
  await hog.admin.create('CONTACTS');
  await slow.received(WORKERS_PER_ORGANIZATION);

  await other.admin.create('CONTACTS');

  await quick.received(1);
  expect(slow.requests).toHaveLength(WORKERS_PER_ORGANIZATION);
  // Waiting for a worker is not an attempt.
  await eventually(async () =>
    expect((await ambit.jobs()).filter((job) => !job.locked_at).map((job) => job.attempts)).toEqual(
      Array(30 - WORKERS_PER_ORGANIZATION).fill(0),
    ),
  );
  release();
  await ambit.settled();
  expect(new Set(slow.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(30);
  expect(slow.requests).toHaveLength(30);
});

test('thirty organizations with silent receivers each get workers, and leave some for a prompt one', async () => {
  const quick = receiver.endpoint();
  const prompt = await hookUp(quick);
  const hogs = await Promise.all(
    Array.from({ length: 30 }, async () => {
      const { admin, builtIn } = await Organization.create(ambit.server.url);
      const [slow, integration] = [receiver.endpoint(), await integrate(admin, builtIn.DEFAULT_USER)];
      for (let count = 0; count < WORKERS_PER_ORGANIZATION; count++)
        await addWebhook(admin, integration, slow);
      return { admin, slow, release: slow.hold() };
    }),
  );
  for (const { admin } of hogs) await admin.create('CONTACTS');
  await eventually(() => expect(hogs.filter(({ slow }) => slow.requests.length === 0)).toEqual([]));

  await prompt.admin.create('CONTACTS');

  await quick.received(1);
  // It did not get its worker by another's timing out.
  expect(await ambit.sql('SELECT FROM webhook_deliveries WHERE last_error IS NOT NULL')).toEqual([]);
  for (const { release } of hogs) release();
  await ambit.settled();
  expect(hogs.map(({ slow }) => slow.requests.length)).toEqual(Array(30).fill(WORKERS_PER_ORGANIZATION));
});

test('a job whose only flag is its organization, as release 0.1.0 queued it, runs within the share', async () => {
  const slow = receiver.endpoint();
  const { admin } = await hookUp(...Array(WORKERS_PER_ORGANIZATION + 2).fill(slow));
  slow.answerWith(503, { 'retry-after': '3600' });
  await admin.create('CONTACTS');
  await eventually(async () =>
    expect(await ambit.sql('SELECT FROM graphile_worker.jobs WHERE run_at > now()')).toHaveLength(10),
  );
  const release = slow.hold();
  slow.requests = [];

  await ambit.sql(`UPDATE webhooks SET held_until = NULL;
    UPDATE webhook_deliveries SET due_at = now() WHERE due_at IS NOT NULL;
    UPDATE graphile_worker._private_jobs SET run_at = now(), flags = jsonb_build_object(payload->>'organizationId', true)`);

  await slow.received(WORKERS_PER_ORGANIZATION);
  release();
  await ambit.settled();
  expect(slow.requests).toHaveLength(10);
});

test('a backlog waits in the log, and does not clog the queue', async () => {
  const endpoint = receiver.endpoint();
  const { admin, builtIn } = await Organization.create(ambit.server.url);
  const leaver = await integrate(admin, builtIn.DEFAULT_USER);
  const ids = await createAll(leaver, Array(50).fill('createContact(input: { name: "Handed over" })'));
  await addWebhook(admin, await integrate(admin, builtIn.DEFAULT_USER), endpoint);
  const release = endpoint.hold();

  await admin.get(REVOKE, { id: leaver.id, transferTo: admin.id });

  await endpoint.received(1);
  expect(await ambit.jobs()).toHaveLength(1);
  release();
  await ambit.settled();
  expect(sorted(endpoint.events.map(({ data }) => data.id))).toEqual(sorted(ids));
});

test('a crash loses neither the delivery under way nor those behind it', async () => {
  const endpoint = receiver.endpoint();
  const { admin } = await hookUp(endpoint);
  endpoint.hold();
  const ids = [
    await admin.create('CONTACTS'),
    await admin.create('CONTACTS'),
    await admin.create('CONTACTS'),
  ];
  await endpoint.received(1);

  await ambit.server.stop('SIGKILL');
  endpoint.answerWith(200);
  await ambit.ageLocks();
  await ambit.startServer();
  await ambit.settled();

  expect(endpoint.events.map(({ data }) => data.id)).toEqual([ids[0], ...ids]);
  const [cut, repeated] = endpoint.requests.map(({ headers }) => headers['webhook-id']);
  expect(repeated).toBe(cut);
});

test('an outage of the database during a delivery stops neither the server nor the queue', async () => {
  const endpoint = receiver.endpoint();
  const { admin, webhooks } = await hookUp(endpoint);
  const release = endpoint.hold();
  const first = await admin.create('CONTACTS');
  await endpoint.received(1);
  const allowConnections = (allowed) =>
    runSql(
      `ALTER DATABASE ${ambit.database.database} ALLOW_CONNECTIONS ${allowed}`,
      [],
      process.env.TEST_POSTGRES_URL,
    );

  await allowConnections(false);
  await ambit.sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
    WHERE datname = current_database() AND application_name LIKE 'ambit%'`);
  release();
  await eventually(() => expect(ambit.server.output()).toContain('Runner stopping'));
  await allowConnections(true);
  await ambit.ageLocks();
  const second = await admin.create('CONTACTS');
  await ambit.settled();

  expect(endpoint.events.map(({ data }) => data.id)).toEqual([first, first, second]);
  expect(await webhooks[0].log()).toMatchObject(Array(2).fill({ deliveredAt: expect.any(String) }));
});

test('the log forgets a delivery after 30 days', async () => {
  await ambit.sql(`UPDATE webhook_deliveries SET created_at = now() - interval '29 days'`);
  const [{ id }] = await ambit.sql(`UPDATE webhook_deliveries SET created_at = now() - interval '31 days'
    WHERE id = (SELECT id FROM webhook_deliveries LIMIT 1) RETURNING id`);
  const stored = () => ambit.sql('SELECT id FROM webhook_deliveries ORDER BY id');
  const younger = (await stored()).filter((row) => row.id !== id);

  await ambit.sql("SELECT graphile_worker.add_job('sweep')");

  await eventually(async () => expect(await stored()).toEqual(younger));
  expect(younger).not.toEqual([]);
});
