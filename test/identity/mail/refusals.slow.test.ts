import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { eventually } from '../../support/eventually';
import { Organization } from '../../support/organization';
import { Installation, invite } from './installation';

let ambit, organization, refusal;
const accepted = new Map();

const answer = (step) =>
  refusal?.step === step
    ? Object.assign(new Error(refusal.reply.slice(4)), { responseCode: parseInt(refusal.reply) })
    : null;

const relay = new SMTPServer({
  disabledCommands: ['STARTTLS'],
  allowInsecureAuth: true,
  disableReverseLookup: true,
  closeTimeout: 100,
  onAuth: (_login, _session, done) => done(answer('login'), { user: 'ambit' }),
  onMailFrom: (_address, _session, done) => done(answer('sender')),
  onRcptTo: (_address, _session, done) => done(answer('recipient')),
  onData(stream, { envelope }, done) {
    simpleParser(stream).then(({ text }) => {
      const error = answer('content');
      if (!error) accepted.set(envelope.rcptTo[0].address, text);
      done(error);
    }, done);
  },
});

beforeAll(async () => {
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  ambit = await Installation.start({
    SMTP_URL: `smtp://ambit:secret@127.0.0.1:${relay.server.address().port}`,
    AMBIT_PUBLIC_URL: 'https://żuk.example/nasz crm/ż/a%20b/5%|/?x#y',
  });
  organization = await Organization.create(ambit.server.url);
});
afterEach(() => (refusal = undefined));
afterAll(async () => {
  await ambit?.stop();
  await new Promise((resolve) => relay.close(resolve));
});

test.each([
  ['content', '554 spam'],
  ['recipient', '550 5.1.1 No such user'],
])('mail whose %s gets "%s" is dropped with a warning', async (step, reply) => {
  refusal = { step, reply };
  const { email } = await invite(organization);
  await eventually(() =>
    expect(ambit.server.output()).toContain(`refused the ${step} of an e-mail for good`),
  );
  await ambit.settled();
  expect(accepted.has(email)).toBe(false);
});

test.each([
  ['login', '535 5.7.8 Wrong password'],
  ['sender', '550 Not yours'],
  ['recipient', '530 5.7.0 Log in first'],
  ['recipient', '554 5.7.1 Relay access denied'],
  ['recipient', '553 5.7.1 Sender address rejected: not owned by user'],
  ['content', '550 5.1.8 Unknown domain'],
  ['content', '451 Try later'],
])('mail whose %s gets "%s" is sent once that is mended', async (step, reply) => {
  refusal = { step, reply };
  const { email } = await invite(organization);
  await ambit.failed(1);
  refusal = undefined;
  await ambit.retryNow();
  expect(accepted.has(email)).toBe(true);
});

test('a link is percent-encoded, once, and so is the way to the console', async () => {
  const path = '/nasz%20crm/%C5%BC/a%20b/5%25%7C/console';
  const { email } = await invite(organization);
  await ambit.settled();
  expect(accepted.get(email)).toContain(`\nhttps://xn--uk-vva.example${path}/set-password#token=`);
  expect((await fetch(ambit.server.url, { redirect: 'manual' })).headers.get('location')).toBe(path);
});
