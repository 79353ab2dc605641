import { setTimeout as sleep } from 'node:timers/promises';
import { Installation, invite, SET_PASSWORD, tokenIn } from '../identity/mail/installation';
import { startMailbox } from '../identity/mail/mailbox';
import { NEW_PASSWORD } from '../identity/operations';
import { addWebhook, integrate, retryNow } from '../integrations/operations';
import { startReceiver } from '../integrations/receiver';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { startServer } from '../support/process';

let ambit, mailbox, receiver, organization, endpoint, webhook;

beforeEach(async () => {
  [mailbox, receiver] = [await startMailbox(), await startReceiver()];
  ambit = await Installation.start({ SMTP_URL: mailbox.url, AMBIT_WEBHOOK_ALLOW_PRIVATE: 'on' });
  organization = await Organization.create(ambit.server.url);
  endpoint = receiver.endpoint();
  const { admin, builtIn } = organization;
  webhook = await addWebhook(admin, await integrate(admin, builtIn.DEFAULT_USER), endpoint);
});
afterEach(async () => {
  await Promise.all([mailbox.stop(), receiver.stop()]);
  await ambit.stop();
});

const use = ({ text }) =>
  ambit.visitor.outcome(SET_PASSWORD, { token: tokenIn(text), password: NEW_PASSWORD });

async function holdBoth() {
  const release = endpoint.hold();
  const { email } = await invite(organization, { email: 'slow@example.com' });
  await organization.admin.create('CONTACTS');
  await endpoint.received(1);
  await eventually(() => expect(mailbox.to(email)).toHaveLength(1));
  return { email, release };
}

test('a slow relay gets one mail, a silent receiver is given up on, and a second server takes over neither', async () => {
  const { email, release } = await holdBoth();
  const second = await startServer(ambit.settings);
  try {
    await eventually(
      async () =>
        expect(await webhook.log()).toMatchObject([
          { attempts: 1, lastError: 'The receiver did not answer within 30 seconds.' },
        ]),
      60_000,
    );
    await endpoint.received(2);
    await sleep(15_000);
    release();
    mailbox.release();
    await ambit.settled();
  } finally {
    await second.stop();
  }

  expect(await webhook.log()).toMatchObject([{ attempts: 2, lastError: null }]);
  expect(endpoint.requests).toHaveLength(2);
  expect(mailbox.to(email)).toHaveLength(1);
  expect(await use(mailbox.to(email)[0])).toBe('OK');
});

test('a server that stops does not wait out its peers, and leaves their jobs to the next', async () => {
  const { email } = await holdBoth();

  expect(await ambit.server.stop()).toMatchObject({ status: 0, stderr: '' });

  expect(await ambit.jobs()).toEqual(Array(2).fill({ attempts: 1, locked_at: null }));
  endpoint.answerWith(200);
  await ambit.startServer();
  await eventually(() => expect(mailbox.to(email)).toHaveLength(2));
  mailbox.release();
  await retryNow(ambit);
  expect(endpoint.requests).toHaveLength(2);
  expect(await use(mailbox.to(email)[0])).toBe('OK');
});
