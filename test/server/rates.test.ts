import { networkOf } from '../../src/server/http/caller';
import { Client } from '../support/client';
import { LOG_IN, Organization, PASSWORD, SIGN_UP, unique } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';

const PER_MINUTE = 70;
const RESET =
  'mutation ($email: String!) { requestPasswordReset(organizationSlug: "nobody", email: $email) }';

// Two servers that trust a proxy on loopback, and one that trusts none.
let servers, untrusting, databaseUrl, organization;
beforeAll(async () => {
  databaseUrl = await createDatabase();
  const settings = { DATABASE_URL: databaseUrl, AMBIT_RATE_LIMIT: String(PER_MINUTE) };
  const proxied = { ...settings, AMBIT_TRUSTED_PROXIES: '127.0.0.1/32, ::1, 10.0.0.0/8, fd00::/8' };
  [untrusting, ...servers] = await Promise.all([settings, proxied, proxied].map((own) => startServer(own)));
  organization = await Organization.create(servers[0].url);
});
afterAll(() => Promise.all([untrusting, ...servers].map((server) => server.stop())));

const from = (address, server = servers[0], token = undefined) =>
  new Client(token, server.url, { 'x-forwarded-for': address });
const limitOf = async (client, ...request) =>
  (await client.request(...request)).errors?.[0].extensions.limit ?? 'none';
const repeat = async (count, send) =>
  new Set(await Promise.all(Array.from({ length: count }, (_, index) => send(index))));

/** Sets the counters that `attempt` adds to, in place of hundreds of slow attempts. */
async function asIfRepeated(count, attempt) {
  await runSql('DELETE FROM counters', [], databaseUrl);
  await attempt();
  await runSql('UPDATE counters SET count = $1', [count], databaseUrl);
}

test("a token's requests are limited by the minute, apart from anyone else's", async () => {
  const [busy, quiet] = [await organization.member(), await organization.member()];
  expect(await repeat(PER_MINUTE, () => busy.outcome('{ me { id } }'))).toEqual(new Set(['OK']));

  const refused = await fetch(`${busy.url}/export/contacts.csv`, {
    headers: { authorization: `Bearer ${busy.token}` },
  });
  expect([refused.status, Number(refused.headers.get('retry-after')) > 0]).toEqual([429, true]);
  expect(await busy.error('{ me { id } }')).toMatchObject({
    message: expect.stringContaining('70 requests a minute'),
    extensions: { code: 'RATE_LIMITED', limit: 'requests' },
  });
  expect(await quiet.outcome('{ me { id } }')).toBe('OK');
});

test('made-up tokens share the allowance of their address', async () => {
  const ask = (address) => limitOf(from(address, servers[0], unique('token')), '{ signUpOpen }');
  expect(await repeat(PER_MINUTE, () => ask('192.0.2.1'))).toEqual(new Set(['none']));
  expect([await ask('192.0.2.1'), await ask('192.0.2.2')]).toEqual(['requests', 'none']);
});

test('resets are limited by address and by account, across servers', async () => {
  const reset = (address, n, email = `${unique('user')}@example.com`) =>
    limitOf(from(address, servers[n % 2]), RESET, { email });
  expect(await repeat(60, (n) => reset('192.0.2.3', n))).toEqual(new Set(['none']));
  expect([await reset('192.0.2.3', 0), await reset('192.0.2.3', 1), await reset('192.0.2.4', 0)]).toEqual([
    'resets',
    'resets',
    'none',
  ]);
  // A client cannot get round it by writing an address of its own before the proxy's.
  expect(await reset('192.0.2.99, 192.0.2.3', 0)).toBe('resets');

  expect(await repeat(5, (n) => reset(`198.51.100.${n}`, n, 'same@example.com'))).toEqual(new Set(['none']));
  expect(await reset('198.51.100.9', 0, ' SAME@example.com')).toBe('accountResets');
});

test.each([
  [
    'signUps',
    30,
    SIGN_UP,
    () => ({
      organizationName: 'New',
      slug: unique('org'),
      firstName: 'A',
      lastName: 'B',
      email: 'a@example.com',
      password: PASSWORD,
    }),
  ],
  [
    'signIns',
    600,
    LOG_IN,
    () => ({ organizationSlug: organization.slug, email: organization.admin.email, password: PASSWORD }),
  ],
  [
    'failedSignIns',
    100,
    LOG_IN,
    () => ({ organizationSlug: 'nobody', email: `${unique('user')}@example.com`, password: PASSWORD }),
  ],
])('%s stop at %d from one address, across servers', async (limit, most, mutation, input) => {
  const attempt = (address, server) => limitOf(from(address, server), mutation, { input: input() });
  await asIfRepeated(most - 1, () => attempt('203.0.113.1', servers[0]));

  expect(await attempt('203.0.113.1', servers[1])).toBe('none');
  expect(await attempt('203.0.113.1', servers[0])).toBe(limit);
  expect(await attempt('203.0.113.2', servers[0])).toBe('none');
});

test.each([
  ['203.0.113.7', '203.0.113.7:50001', '203.0.113.8:50001'],
  ['203.0.113.7:50001', '[::ffff:203.0.113.7]:50002', '[::ffff:203.0.113.8]:50002'],
  ['2001:db8::7', '[2001:db8::8]:50001', '[2001:db8:1::7]:50001'],
  ['[2001:db8::7]', '2001:db8::7:50001', '2001:db8:1::7:50001'],
  ['203.0.113.7', '203.0.113.7:50001, 10.1.2.3:443', '203.0.113.8:50001, 10.1.2.3:443'],
  ['203.0.113.7', '203.0.113.7, [fd00::1]:443, ::ffff:10.1.2.3', '203.0.113.7, 11.1.2.3:443'],
  ['203.0.113.7', '10.1.2.3:1, 203.0.113.7:2', '203.0.113.7:2, 203.0.113.8:2'],
  ['unknown', '_hidden1', '203.0.113.7'],
])('forwarded for %j is the same caller as %j, and not as %j', async (first, same, other) => {
  const reset = (address) => limitOf(from(address), RESET, { email: `${unique('user')}@example.com` });
  await asIfRepeated(60, () => reset(first));
  expect([await reset(same), await reset(other)]).toEqual(['resets', 'none']);
});

test('X-Forwarded-For is ignored unless the proxy is declared', async () => {
  const reset = (address) =>
    limitOf(from(address, untrusting), RESET, { email: `${unique('user')}@example.com` });
  await asIfRepeated(59, () => reset('203.0.113.5'));
  expect([await reset('203.0.113.6'), await reset('203.0.113.7')]).toEqual(['none', 'resets']);
});

test('an IPv6 network counts as one address', () => {
  expect(networkOf('2001:db8:0:1::1')).toBe(networkOf('2001:db8:0:1:ffff::2'));
  expect(networkOf('2001:db8:0:1::1')).not.toBe(networkOf('2001:db8:0:2::1'));
  expect(networkOf('::ffff:192.0.2.1')).toBe('192.0.2.1');
});
