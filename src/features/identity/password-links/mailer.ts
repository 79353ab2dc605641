import { createTransport } from 'nodemailer';
import type { Logger } from 'pino';
import type { Mailer } from '../../api/mail';

// RFC 5321, 4.5.3.2. Its longest wait, for the reply to the final dot, serves for every reply: a relay that is
// given up on there may well deliver the mail.
const GREETING_MS = 5 * 60_000;
const REPLY_MS = 10 * 60_000;

/**
 * A relay may hold back its refusal of the login or the sender until it has the recipient, as Postfix does, or the
 * message. Codes tell some of these (RFC 4954, RFC 3463). Others share 5.7.1 with spam, and only their words differ.
 */
const OPERATOR_CAN_MEND = [
  /^53[0458]/,
  /^5\d\d[ -]5\.1\.[78]\b/,
  /authentication required|(sender|from) address|relay(ing| access)? (denied|not permitted)/i,
];

/** What the relay will never take, so that another attempt is of no use. */
function refusedForGood(error: unknown): 'recipient' | 'content' | undefined {
  if (!(error instanceof Error)) return undefined;
  const field = (name: string): string => String(Reflect.get(error, name));
  const reply = field('response');
  if (!reply.startsWith('5') || OPERATOR_CAN_MEND.some((sign) => sign.test(reply))) return undefined;
  if (field('command') === 'RCPT TO') return 'recipient';
  // The reply to the final dot. That to the DATA command itself has the code EENVELOPE.
  return field('command') === 'DATA' && field('code') === 'EMESSAGE' ? 'content' : undefined;
}

export function smtpMailer(url: string, from: string, log: Logger): Mailer {
  const transport = createTransport({
    url,
    // It covers the greeting too.
    connectionTimeout: GREETING_MS,
    greetingTimeout: GREETING_MS,
    socketTimeout: REPLY_MS,
  });
  return async ({ to, senderName, replyTo, subject, text }, abandoned) => {
    try {
      // Addresses go in as objects, so that nothing in them is parsed as a list of recipients.
      await transport.sendMail({
        from: { name: senderName, address: from },
        to: { name: '', address: to },
        replyTo: replyTo ? { name: '', address: replyTo } : undefined,
        subject,
        text,
        signal: abandoned,
      });
    } catch (error) {
      const refused = refusedForGood(error);
      if (!refused) throw error;
      log.warn(`The SMTP server refused the ${refused} of an e-mail for good, so it was dropped`);
    }
  };
}

export const logMailer =
  (log: Logger): Mailer =>
  ({ to, link }) => {
    log.warn({ to, link }, 'SMTP_URL is not set, so this link was written to the log and not e-mailed');
    return Promise.resolve();
  };
