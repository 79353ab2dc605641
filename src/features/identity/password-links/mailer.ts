import { createTransport } from 'nodemailer';
import type { Logger } from 'pino';
import type { Mailer } from '../../api/mail';

// RFC 5321, 4.5.3.2. Its longest wait, for the reply to the final dot, serves for every reply: a relay that is
// given up on there may well deliver the mail.
const GREETING_MS = 5 * 60_000;
const REPLY_MS = 10 * 60_000;

const isRefusedForGood = (error: unknown): boolean =>
  error instanceof Error &&
  Reflect.get(error, 'command') === 'RCPT TO' &&
  Number(Reflect.get(error, 'responseCode')) >= 500;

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
      if (!isRefusedForGood(error)) throw error;
      log.warn('The SMTP server refused the recipient of an e-mail for good, so it was dropped');
    }
  };
}

export const logMailer =
  (log: Logger): Mailer =>
  ({ to, link }) => {
    log.warn({ to, link }, 'SMTP_URL is not set, so this link was written to the log and not e-mailed');
    return Promise.resolve();
  };
