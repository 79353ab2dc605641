import { Client } from '../support/client';
import { DELETE_USER, LOG_IN, Organization, PASSWORD, unique, UPDATE_USER } from '../support/organization';
import { runSql } from '../support/postgres';
import { addUser, anonymous, credentials, LOG_OUT, ME, NEW_PASSWORD } from './operations';

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

describe('signing in', () => {
  test('gives a new token each time, and each works', async () => {
    const first = await organization.member();
    const second = await organization.logIn(first.email);

    expect(second.token).not.toBe(first.token);
    expect(await first.get(ME)).toEqual({ id: first.id });
    expect(await second.get(ME)).toEqual({ id: first.id });
  });

  test('ignores the letter case of the address and the spaces around it', async () => {
    const id = await addUser(organization, { email: 'Mixed.Case@example.com' });

    expect((await organization.logIn('  mIXED.cASE@EXAMPLE.COM ')).id).toBe(id);
  });

  test('one address is a separate account in each organization', async () => {
    const other = await Organization.create();
    const email = 'twice@example.com';
    const here = await organization.member(undefined, { email });
    const there = await other.member(undefined, { email, password: NEW_PASSWORD });

    expect(there.id).not.toBe(here.id);
    expect(await anonymous.outcome(LOG_IN, credentials(other, email, PASSWORD))).toBe('UNAUTHENTICATED');
  });

  test('fails in the same way for every cause', async () => {
    const { admin } = organization;
    const [active, inactive, deleted] = await Promise.all([1, 2, 3].map(() => organization.member()));
    await admin.get(UPDATE_USER, { id: inactive.id, input: { active: false } });
    await admin.get(DELETE_USER, { id: deleted.id });
    const causes = {
      'unknown organization': credentials({ slug: unique('nowhere') }, active.email),
      'malformed slug': credentials({ slug: 'Not a slug!' }, active.email),
      'NUL in the slug': credentials({ slug: 'a\u0000b' }, active.email),
      'unknown address': credentials(organization, 'nobody@example.com'),
      'malformed address': credentials(organization, 'nobody'),
      'NUL in the address': credentials(organization, 'a\u0000b@example.com'),
      'very long address': credentials(organization, `${Array.from({ length: 500 }, () => unique(''))}@a.b`),
      'empty password': credentials(organization, active.email, ''),
      'very long password': credentials(organization, active.email, 'p'.repeat(257)),
      'password in another case': credentials(organization, active.email, PASSWORD.toUpperCase()),
      'inactive user': credentials(organization, inactive.email),
      'deleted user': credentials(organization, deleted.email),
    };

    const wrongPassword = await anonymous.request(
      LOG_IN,
      credentials(organization, active.email, NEW_PASSWORD),
    );

    expect(wrongPassword.errors[0].extensions.code).toBe('UNAUTHENTICATED');
    for (const [cause, variables] of Object.entries(causes)) {
      expect({ cause, ...(await anonymous.request(LOG_IN, variables)) }).toEqual({ cause, ...wrongPassword });
    }
  });

  test('works for a client that still sends a dead token', async () => {
    const member = await organization.member();
    await member.get(LOG_OUT);

    expect(await member.outcome(LOG_IN, credentials(organization, member.email))).toBe('OK');
  });
});

describe('what the database holds', () => {
  test('passwords are salted Argon2id hashes', async () => {
    const ids = [organization.admin.id, await addUser(organization)];

    const rows = await runSql('SELECT password_hash, u::text AS whole FROM users u WHERE id = ANY($1)', [
      ids,
    ]);

    expect(new Set(rows.map((row) => row.password_hash)).size).toBe(2);
    for (const row of rows) {
      expect(row.password_hash).toMatch(/^\$argon2id\$/);
      expect(row.whole).not.toContain(PASSWORD);
    }
  });

  test('a stored session neither holds its token nor serves as one', async () => {
    const member = await organization.member();

    const sessions = await runSql('SELECT token_hash, s::text AS whole FROM sessions s WHERE user_id = $1', [
      member.id,
    ]);

    expect(sessions).toHaveLength(1);
    const [{ token_hash: hash, whole }] = sessions;
    const secretEnd = member.token.slice(-16);
    expect(hash.length).toBeGreaterThanOrEqual(32);
    expect(whole).not.toContain(secretEnd);
    for (const encoding of ['latin1', 'hex', 'base64url']) {
      expect(hash.toString(encoding)).not.toContain(secretEnd);
    }
    for (const encoding of ['hex', 'base64url']) {
      expect(await new Client(hash.toString(encoding)).outcome(ME)).toBe('UNAUTHENTICATED');
    }
  });
});

describe('a token', () => {
  test('works until the time that the sign-in named', async () => {
    const email = 'expiring@example.com';
    const id = await addUser(organization, { email });
    const { token, expiresAt } = await anonymous.get(
      'mutation ($input: LogInInput!) { logIn(input: $input) { token expiresAt } }',
      credentials(organization, email),
    );
    const client = new Client(token);
    const [session] = await runSql('SELECT expires_at FROM sessions WHERE user_id = $1', [id]);

    expect(session.expires_at.getTime()).toBe(Date.parse(expiresAt));
    expect(await client.outcome(ME)).toBe('OK');

    await runSql("UPDATE sessions SET expires_at = now() - interval '1 second' WHERE user_id = $1", [id]);

    expect(await client.outcome(ME)).toBe('UNAUTHENTICATED');
  });

  test('ends at sign-out, while the other tokens of its user go on', async () => {
    const leaving = await organization.member();
    const staying = await organization.logIn(leaving.email);

    expect(await leaving.get(LOG_OUT)).toBe(true);

    expect(await leaving.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await staying.outcome(ME)).toBe('OK');
  });

  test.each([
    ['cut short', (token) => `Bearer ${token.slice(0, -4)}`],
    ['made longer', (token) => `Bearer ${token}AAAA`],
    ['changed at its start', (token) => `Bearer ${token[0] === 'a' ? 'b' : 'a'}${token.slice(1)}`],
    ['under another scheme', (token) => `Basic ${token}`],
    ['left out after the scheme', () => 'Bearer'],
  ])('is refused when %s', async (_, spoil) => {
    const send = (authorization) => new Client(undefined, undefined, { authorization }).outcome(ME);
    const { token } = organization.admin;

    expect(await send(spoil(token))).toBe('UNAUTHENTICATED');
    expect(await send(`Bearer ${token}`)).toBe('OK');
  });
});
