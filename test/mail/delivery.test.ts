import { NEW_PASSWORD } from '../accounts/operations';
import { eventually } from '../support/eventually';
import { DELETE_USER, Organization } from '../support/organization';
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
