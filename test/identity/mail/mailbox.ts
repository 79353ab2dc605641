import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

const refusal = (responseCode: number) => Object.assign(new Error('Refused by the test'), { responseCode });

/**
 * A real SMTP server on loopback. It keeps its port through an outage, which a test makes by setting `failing` to
 * the step that is to fail: `connection`, `recipient` or `message`. It knows no address that starts with `nobody`.
 * It takes a message for an address that starts with `slow`, but says so only once `release` is called.
 */
export async function startMailbox() {
  const mailbox = { failing: undefined, accepted: [], deferred: [] };
  const unanswered = [];
  const answer = (step: string, code: number) => (mailbox.failing === step ? refusal(code) : null);
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    socketTimeout: 600_000,
    onConnect: (_session, done) => done(answer('connection', 421)),
    onRcptTo: ({ address }, _session, done) =>
      done(address.startsWith('nobody') ? refusal(550) : answer('recipient', 450)),
    onData(stream, { envelope }, done) {
      simpleParser(stream).then((mail) => {
        const error = answer('message', 451);
        const recipients = envelope.rcptTo.map(({ address }) => address);
        (error ? mailbox.deferred : mailbox.accepted).push({ ...mail, recipients });
        if (recipients[0].startsWith('slow')) unanswered.push(() => done(error));
        else done(error);
      }, done);
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(mailbox, {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    to: (address: string) => mailbox.accepted.filter(({ recipients }) => recipients.includes(address)),
    release: () => unanswered.splice(0).forEach((reply) => reply()),
    stop: () => new Promise((resolve) => server.close(resolve)),
  });
}
