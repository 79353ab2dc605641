import { eventually } from '../../support/eventually';
import { DELETE_USER, Organization, UPDATE_USER } from '../../support/organization';
import { NEW_PASSWORD } from '../operations';
import { Installation, invite, REQUEST_RESET, SET_PASSWORD, tokenIn } from './installation';
import { startMailbox } from './mailbox';

let ambit, organization;

const use = (text) => ambit.visitor.outcome(SET_PASSWORD, { token: tokenIn(text), password: NEW_PASSWORD });

describe('with an SMTP server', () => {
  let mailbox;

  beforeAll(async () => {
    mailbox = await startMailbox();
    ambit = await Installation.start({ SMTP_URL: mailbox.url });
    organization = await Organization.create(ambit.server.url);
  });
  afterAll(async () => {
    await ambit?.stop();
    await mailbox?.stop();
  });

  async function endOutage() {
    mailbox.failing = undefined;
    await ambit.retryNow();
  }

  async function expectOneWorkingLink(email) {
    expect(mailbox.to(email)).toHaveLength(1);
    expect(await use(mailbox.to(email)[0].text)).toBe('OK');
  }

  test.each(['connection', 'recipient', 'message'])('mail outlasts a failure at the %s', async (step) => {
    mailbox.failing = step;
    const { email } = await invite(organization);
    await ambit.failed(1);
    expect(mailbox.to(email)).toEqual([]);

    await endOutage();

    await expectOneWorkingLink(email);
  });

  test('a token is in no table, the job queue included, nor in the log', async () => {
    mailbox.failing = 'message';
    const { id, email } = await invite(organization);
    await ambit.failed(1);
    const whileQueued = await ambit.dump();
    await endOutage();
    const stored = [whileQueued, await ambit.dump(), ambit.server.output()].join('\n');

    expect(whileQueued).toMatch(/^graphile_worker\._private_jobs /m);
    expect(whileQueued).toMatch(new RegExp(`^public\\.password_links .*${id}`, 'm'));
    for (const mail of [mailbox.deferred.at(-1), ...mailbox.to(email)]) {
      // The end of a token is its secret part. A bytea column would show it in hexadecimal, as text or decoded.
      const secret = tokenIn(mail.text).slice(-24);
      for (const form of [
        secret,
        ...['utf8', 'base64url'].map((as) => Buffer.from(secret, as).toString('hex')),
      ])
        expect(stored).not.toContain(form);
    }
    await expectOneWorkingLink(email);
  });

  describe('when attempts that seemed to fail may have delivered their mail', () => {
    async function inviteRepeatedly() {
      mailbox.failing = 'message';
      const { id, email } = await invite(organization);
      await ambit.failed(1);
      await endOutage();
      const mails = [...mailbox.deferred, ...mailbox.accepted].filter(({ recipients }) =>
        recipients.includes(email),
      );
      return { id, texts: [mails[0].text, mails.at(-1).text] };
    }

    test.each([
      ['first', 0, 1],
      ['last', 1, 0],
    ])('the %s link works, and ends the other', async (_, used, other) => {
      const { texts } = await inviteRepeatedly();
      expect(tokenIn(texts[0])).not.toBe(tokenIn(texts[1]));
      expect([await use(texts[used]), await use(texts[other])]).toEqual(['OK', 'UNAUTHENTICATED']);
    });

    test('revoking ends them all', async () => {
      const { id, texts } = await inviteRepeatedly();
      await organization.admin.get(UPDATE_USER, { id, input: { active: false } });
      expect([await use(texts[0]), await use(texts[1])]).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED']);
    });

    test('the last link outlasts the sweeping of expired ones', async () => {
      const { id, texts } = await inviteRepeatedly();
      await ambit.sql(
        "UPDATE password_links SET expires_at = now() - interval '8 days' WHERE user_id = $1 AND original_id IS NULL",
        [id],
      );
      await ambit.sql("SELECT graphile_worker.add_job('sweep')");
      await eventually(async () => expect(await ambit.sql('SELECT FROM graphile_worker.jobs')).toEqual([]));
      expect([await use(texts[0]), await use(texts[1])]).toEqual(['UNAUTHENTICATED', 'OK']);
    });

    test('using one ends the retries', async () => {
      mailbox.failing = 'message';
      const { email } = await invite(organization);
      await ambit.failed(1);
      expect(await use(mailbox.deferred.at(-1).text)).toBe('OK');
      await endOutage();
      expect(mailbox.to(email)).toEqual([]);
    });
  });

  test("one organization's slow mail, however much, leaves workers for the others", async () => {
    const other = await Organization.create(ambit.server.url);
    const slow = Array.from({ length: 70 }, (_, place) => `slow${place}@example.com`);
    for (const email of slow) await invite(organization, { email });

    const { email } = await invite(other);

    await eventually(() => expect(mailbox.to(email)).toHaveLength(1));
    expect(slow.flatMap(mailbox.to)).toHaveLength(3);
    await eventually(async () => {
      mailbox.release();
      expect(await ambit.jobs()).toEqual([]);
    });
    expect(slow.map((address) => mailbox.to(address).length)).toEqual(Array(70).fill(1));
  });

  test('a link that was revoked during an outage is not sent', async () => {
    mailbox.failing = 'connection';
    const [kept, deleted] = [await invite(organization), await invite(organization)];
    await ambit.failed(2);
    await organization.admin.get(DELETE_USER, { id: deleted.id });

    await endOutage();

    expect([kept, deleted].map(({ email }) => mailbox.to(email).length)).toEqual([1, 0]);
  });

  test('a recipient who is refused for good is logged and not tried again', async () => {
    await invite(organization, { email: 'nobody@example.com' });

    await ambit.settled();

    await eventually(() => expect(ambit.server.output()).toContain('refused the recipient'));
  });

  // Last, because the server comes back on another port.
  test('mail outlasts a crash of Ambit during an outage', async () => {
    mailbox.failing = 'connection';
    const { email } = await invite(organization);
    await ambit.visitor.get(REQUEST_RESET, { slug: organization.slug, email: organization.admin.email });
    await ambit.failed(2);
    // Or the kill could meet a retry, whose job is only taken over after 30 seconds.
    await ambit.sql("UPDATE graphile_worker._private_jobs SET run_at = now() + interval '1 hour'");

    await ambit.server.stop('SIGKILL');
    await ambit.startServer();
    await endOutage();

    await expectOneWorkingLink(email);
    await expectOneWorkingLink(organization.admin.email);
  });
});

describe('without SMTP_URL', () => {
  beforeAll(async () => {
    ambit = await Installation.start();
    organization = await Organization.create(ambit.server.url);
  });
  afterAll(() => ambit?.stop());

  test('the link goes to the log, which says why', async () => {
    const { email } = await invite(organization);
    await ambit.visitor.get(REQUEST_RESET, { slug: organization.slug, email: organization.admin.email });

    for (const address of [email, organization.admin.email]) {
      const line = await eventually(() => {
        const found = ambit.server
          .output()
          .split('\n')
          .find((text) => text.includes(address));
        expect(found).toContain('SMTP_URL is not set');
        return found;
      });
      expect(line).toContain(`${ambit.server.url}/console/set-password#token=`);
      expect(await use(line)).toBe('OK');
    }
  });
});
