import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { startReceiver } from '../integrations/receiver';
import { SET_PASSWORD, tokenIn } from '../mail/installation';
import { startMailbox } from '../mail/mailbox';
import { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { MODULES } from '../support/modules';
import { LOG_IN, PASSWORD } from '../support/organization';
import { runSql } from '../support/postgres';
import { startServer } from '../support/process';
import { restore, tablesIn } from './restored';

const BACKUP = '0.1.0/awkward.backup';
const held = JSON.parse(readFileSync(join(__dirname, '0.1.0/awkward.json'), 'utf8'));
const tables = tablesIn(BACKUP);

/** What tells a row from the others, and says when it last changed. */
const STAMPS = ['id', 'record_id', 'user_id', 'version', 'created_at', 'updated_at'];
const stampsIn = (columns) => ['organization_id', ...STAMPS].filter((column) => columns.includes(column));

const restoredRows = {};
let mailbox, receiver, endpoint, server, admin, visitor;

beforeAll(async () => {
  [mailbox, receiver] = await Promise.all([startMailbox(), startReceiver()]);
  endpoint = receiver.endpoint();
  const url = await restore(BACKUP);
  const sql = (text, values = []) => runSql(text, values, `${url}?options=-c%20TimeZone%3DUTC`);
  for (const { name, columns } of tables) {
    const stamps = stampsIn(columns).map((column) => `${column}::text`);
    restoredRows[name] = await sql(`SELECT ${stamps.join(', ')} FROM ${name}`);
  }

  await sql(`UPDATE sessions SET expires_at = now() + interval '1 day';
    UPDATE password_links SET expires_at = now() + interval '1 day';
    UPDATE webhook_deliveries SET created_at = now(), due_at = now() WHERE due_at IS NOT NULL;
    UPDATE graphile_worker._private_jobs SET run_at = now()`);
  await sql('UPDATE webhooks SET url = $1', [endpoint.url]);
  server = await startServer({
    DATABASE_URL: url,
    SMTP_URL: mailbox.url,
    AMBIT_PUBLIC_URL: 'https://crm.example',
    AMBIT_WEBHOOK_ALLOW_PRIVATE: 'on',
  });
  admin = new Client(held.sessionToken, server.url);
  visitor = new Client(undefined, server.url);
});
afterAll(async () => {
  await server?.stop();
  await Promise.all([mailbox.stop(), receiver.stop()]);
});

test('every row is there, at the version and time that it had', () => {
  const inOrder = (rows, columns) => rows.map((row) => columns.map((column) => row[column]).join()).sort();
  expect(restoredRows.records).toHaveLength(44);
  for (const { name, columns, rows } of tables) {
    const stamps = stampsIn(columns);
    expect({ [name]: inOrder(restoredRows[name], stamps) }).toEqual({ [name]: inOrder(rows, stamps) });
  }
});

test('the session token reads every record, and the API key acts as its integration', async () => {
  const read = [];
  for (const { list } of Object.values(MODULES)) {
    const { nodes } = await admin.get(
      `{ ${list}(archived: ALL) { nodes { id version description custom } } }`,
    );
    read.push(...nodes.map(({ id, version }) => `${id} ${version}`));
  }
  expect(read.sort()).toEqual(restoredRows.records.map(({ id, version }) => `${id} ${version}`).sort());
  expect(await new Client(held.apiKey, server.url).get('{ me { id } }')).toEqual({ id: held.integrationId });
});

test('accounts whose addresses are spellings of one another each sign in', async () => {
  expect(held.accounts).toHaveLength(6);
  for (const { id, email, password } of held.accounts) {
    const input = { organizationSlug: held.slug, email, password };
    expect((await visitor.get(LOG_IN, { input })).user).toEqual({ id });
  }
});

test('a cursor pages on to every record that was still to come', async () => {
  const restAfter = async ({ orderBy, after }) => {
    const { nodes } = await admin.get(
      'query ($orderBy: [ContactOrder!], $after: String) { contacts(orderBy: $orderBy, after: $after) { nodes { id } } }',
      { orderBy, after },
    );
    return nodes.map(({ id }) => id);
  };
  const [newest, byName, byPaddedCity] = held.cursors;
  expect(await restAfter(newest)).toEqual(newest.rest);
  expect(await restAfter(byName)).toEqual(byName.rest);
  // Trimming moves a record in this order, as an edit would, so one may come again.
  expect(await restAfter(byPaddedCity)).toEqual(expect.arrayContaining(byPaddedCity.rest));
});

test('reversed dates and a long run of combining marks are kept, and their records can be edited', async () => {
  const [event] = (await admin.get('{ agendaEvents(filter: { name: { eq: "reversed" } }) { nodes { id } } }'))
    .nodes;
  expect(
    await admin.get(
      `mutation { updateAgendaEvent(id: "${event.id}", input: { location: "Hall" }) { startsAt endsAt } }`,
    ),
  ).toEqual({ startsAt: '2026-03-02T10:00:00.000Z', endsAt: '2026-03-01T10:00:00.000Z' });
  expect(
    await admin.get(
      `mutation { updateContact(id: "${held.markedContactId}", input: { phone: "1" }) { name } }`,
    ),
  ).toEqual({ name: `Ma${'\u0301\u0316'.repeat(50)}rks` });
});

test('the invitation that was delivered sets a password', async () => {
  const { user } = await visitor.get(SET_PASSWORD, { token: held.invitation.token, password: PASSWORD });
  expect(user).toEqual({ id: held.invitation.userId });
});

test('the queued mail goes out, with a link that works', async () => {
  await eventually(() => expect(mailbox.to(held.queuedMailTo)).toHaveLength(1));
  const token = tokenIn(mailbox.to(held.queuedMailTo)[0].text);
  expect(await visitor.outcome(SET_PASSWORD, { token, password: PASSWORD })).toBe('OK');
});

test('the queued webhook goes out, signed with its secret', async () => {
  await eventually(() => expect(endpoint.requests).not.toEqual([]));
  const [{ body, headers }] = endpoint.requests;
  expect(new Webhook(held.queuedWebhook.secret).verify(body, headers)).toMatchObject({
    type: 'contact.created',
    data: { id: held.queuedWebhook.recordId, name: 'announced' },
  });
});
