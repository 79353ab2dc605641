import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { MAX_WAITING_EVENTS } from '../../src/features/integrations/live/record-event-stream';
import { Installation } from '../identity/mail/installation';
import { createAll } from '../records/operations';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { CHANGES, closeListeners, Listener, socketUrl, subscribe } from './listener';
import { integrate, ME, REVOKE } from './operations';

let ambit, organization, admin;

beforeAll(async () => {
  ambit = await Installation.start();
  organization = await Organization.create(ambit.server.url);
  admin = organization.admin;
});
afterEach(closeListeners);
afterAll(async () => {
  await ambit.stop();
  const { stdout, stderr } = await ambit.server.ended;
  expect(stdout).not.toContain('"level":"error"');
  expect(stderr).toBe('');
});

const expectLive = async (subscription) => subscription.before(await admin.create('AGENDA'));

describe('what a socket refuses', () => {
  const event = (selection) => `subscription { recordChanged { ${selection} } }`;

  test.each([
    ['a query', ME, {}, 'GRAPHQL_VALIDATION_FAILED'],
    ['a mutation', 'mutation { logOut }', {}, 'GRAPHQL_VALIDATION_FAILED'],
    ['bad syntax', 'subscription {', {}, 'GRAPHQL_PARSE_FAILED'],
    ['an unknown field', event('nothing'), {}, 'GRAPHQL_VALIDATION_FAILED'],
    ['no event', 'subscription { __typename }', {}, 'GRAPHQL_VALIDATION_FAILED'],
    [
      'a skipped event',
      'subscription { recordChanged @skip(if: true) { kind } }',
      {},
      'GRAPHQL_VALIDATION_FAILED',
    ],
    [
      'a conditional event',
      'subscription ($v: Boolean!) { recordChanged @skip(if: $v) { kind } }',
      { v: true },
      'GRAPHQL_VALIDATION_FAILED',
    ],
    ['a bad variable', CHANGES, { modules: ['NOTHING'] }, 'BAD_USER_INPUT'],
    ['deep nesting', event(`${'a {'.repeat(200)} b ${'}'.repeat(200)}`), {}, 'QUERY_TOO_COMPLEX'],
    [
      'a high cost',
      event(
        `record { ${'... on Contact { deals(first: 200) { nodes { contact {'.repeat(3)} id ${'}}}}'.repeat(3)} }`,
      ),
      {},
      'QUERY_TOO_COMPLEX',
    ],
  ])('%s, and stays usable', async (_, query, variables, code) => {
    const listener = await Listener.open(admin);
    const refused = await listener.subscribe(query, variables);
    await eventually(() => expect(refused.errors).toBeDefined());
    expect(refused.errors).toMatchObject([{ extensions: { code } }]);
    await expectLive(await listener.subscribe());
  });

  test.each([
    ['is not of the protocol', 'hello', 4400],
    ['is too long', 'x'.repeat(100_001), 1009],
  ])('a message that %s, by closing', async (_, message, code) => {
    const listener = await Listener.open(admin);
    listener.socket.send(message);
    expect(await listener.closed).toMatchObject({ code });
  });

  test('a subscription before signing in', async () => {
    const socket = new WebSocket(socketUrl(admin.url), 'graphql-transport-ws');
    await once(socket, 'open');
    socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload: { query: CHANGES } }));
    expect((await once(socket, 'close'))[0]).toBe(4401);
  });

  test('viewing as another user', async () => {
    const socket = new WebSocket(socketUrl(admin.url), 'graphql-transport-ws', {
      headers: { 'ambit-view-as': admin.id },
    });
    await expect(once(socket, 'open')).rejects.toThrow('403');
  });

  test('a 51st subscription, until one ends', async () => {
    const listener = await Listener.open(admin);
    const subscriptions = [];
    for (let count = 0; count < 51; count++) subscriptions.push(await listener.subscribe());
    await eventually(() =>
      expect(subscriptions[50].errors).toMatchObject([{ extensions: { code: 'QUERY_TOO_COMPLEX' } }]),
    );
    await expectLive(subscriptions[49]);

    subscriptions[0].stop();
    await expectLive(await listener.subscribe());
  });

  test("a user's 51st socket, until one closes", async () => {
    const member = await organization.member(organization.builtIn.ADMINISTRATOR);
    const listeners = await Promise.all(Array.from({ length: 50 }, () => Listener.open(member)));

    expect(await (await Listener.open(member)).closed).toMatchObject({ code: 4429 });

    expect(listeners.filter(({ isClosed }) => isClosed)).toEqual([]);
    await expectLive(await subscribe(admin));
    listeners[0].socket.close();
    await eventually(async () => expect((await Listener.open(member)).isClosed).toBe(false));
  });
});

test('an offer to upgrade to another protocol is passed over, and the request answered', async () => {
  const headers = {
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': '',
    'content-type': 'application/json',
    authorization: `Bearer ${admin.token}`,
  };
  const outgoing = request(`${admin.url}/graphql`, { method: 'POST', headers, agent: false });
  outgoing.end(JSON.stringify({ query: ME + ' '.repeat(200_000) }));
  const [response] = await once(outgoing, 'response');
  expect(await json(response)).toEqual({ data: { me: { id: admin.id } } });
});

describe('a client that stops reading', () => {
  const CREATE = 'createContact(input: { name: "One of many" })';
  // Each event is 4 MB, so a few fill the buffers of the operating system.
  const copies = Array.from({ length: 200 }, (_, index) => `copy${index}: description`).join(' ');
  const BULKY = `subscription { recordChanged { recordId record { ${copies} } } }`;

  async function stalled() {
    const listener = await Listener.open(admin);
    const subscription = await listener.subscribe(BULKY);
    listener.socket.pause();
    for (let count = 0; count < 8; count++) await admin.create('DEALS', { description: 'x'.repeat(20_000) });
    return { listener, subscription };
  }

  test('gets what waited once it reads again', async () => {
    const { listener, subscription } = await stalled();
    listener.socket.resume();
    expect(await expectLive(subscription)).toHaveLength(8);
  });

  test('is closed once too many events wait, and holds up nobody else', async () => {
    const newOwner = () => integrate(admin, organization.builtIn.DEFAULT_USER);
    let owner = await newOwner();
    await createAll(owner, Array(200).fill(CREATE));
    const bystander = await subscribe(admin, CHANGES, { modules: ['AGENDA'] });
    const { listener, subscription } = await stalled();

    // Handing the records over is the quickest way to many events.
    for (let events = 0; events <= MAX_WAITING_EVENTS; events += 200) {
      const heir = await newOwner();
      await admin.get(REVOKE, { id: owner.id, transferTo: heir.id });
      owner = heir;
    }
    await expectLive(bystander);
    listener.socket.resume();

    expect(await listener.closed).toEqual({ code: 1013, reason: expect.stringContaining('Too many events') });
    expect(subscription.results.length).toBeLessThan(8);
  });

  test('can vanish in the middle of an event without harm', async () => {
    const { listener } = await stalled();
    listener.socket.terminate();
    await expectLive(await subscribe(admin));
  });

  test('is closed when it keeps asking', async () => {
    const listener = await Listener.open(admin);
    listener.socket.pause();
    const ping = JSON.stringify({ type: 'ping', payload: { text: 'x'.repeat(90_000) } });
    for (let count = 0; count < 500; count++) await new Promise((sent) => listener.socket.send(ping, sent));
    listener.socket.resume();
    expect(await listener.closed).toMatchObject({ code: 1013 });
  });
});

test('losing the database connection closes every socket, and new ones work once it is back', async () => {
  const [idle, busy] = [await Listener.open(admin), await Listener.open(admin)];
  await expectLive(await busy.subscribe());

  await ambit.sql(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'ambit listener'`);

  const closing = { code: 1013, reason: expect.stringContaining('reload') };
  expect([await idle.closed, await busy.closed]).toEqual([closing, closing]);
  const subscription = await eventually(async () => {
    const listener = await Listener.open(admin);
    expect(listener.isClosed).toBe(false);
    return listener.subscribe();
  });
  await expectLive(subscription);
});

test('a server that stops says so, and does not wait for its sockets', async () => {
  const [polite, deaf] = [await Listener.open(admin), await Listener.open(admin)];
  await polite.subscribe();
  deaf.socket.pause();

  expect(await ambit.server.stop()).toMatchObject({ status: 0 });
  expect(await polite.closed).toMatchObject({ code: 1001 });
});
