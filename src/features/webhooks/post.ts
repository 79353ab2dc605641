import { createHmac, randomBytes } from 'node:crypto';
import { request as http } from 'node:http';
import { request as https } from 'node:https';
import { isIP } from 'node:net';
import { BlockedAddress, isPublicAddress, publicLookup } from './address-guard';

const TIMEOUT_SECONDS = 10;
const SECRET_PREFIX = 'whsec_';

export interface Message {
  readonly url: string;
  readonly secret: string;
  readonly id: string;
  readonly body: string;
}

export const newSecret = (): string => SECRET_PREFIX + randomBytes(32).toString('base64');

function signedHeaders({ secret, id, body }: Message): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

function describeFailure(error: Error): string {
  if (error instanceof BlockedAddress) return error.message;
  if (error.name === 'AbortError') return `The receiver did not answer within ${TIMEOUT_SECONDS} seconds.`;
  return `The connection failed (${'code' in error ? String(error.code) : error.name}).`;
}

/** Resolves to why the delivery failed, or to null. Redirects are not followed, and the answer's body is not read. */
export function post(message: Message, allowPrivate: boolean): Promise<string | null> {
  const url = new URL(message.url);
  // Node does not look up a literal address, so the guarded look-up would never see it.
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (!allowPrivate && isIP(host) && !isPublicAddress(host))
    return Promise.resolve(new BlockedAddress().message);

  return new Promise((resolve) => {
    const options = {
      method: 'POST',
      agent: false,
      headers: { 'content-type': 'application/json', 'user-agent': 'Ambit', ...signedHeaders(message) },
      signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
      ...(!allowPrivate && { lookup: publicLookup }),
    };
    const outgoing = (url.protocol === 'https:' ? https : http)(url, options, (response) => {
      const status = response.statusCode ?? 0;
      response.destroy();
      resolve(status >= 200 && status < 300 ? null : `The receiver answered with status ${status}.`);
    });
    outgoing.on('error', (error) => resolve(describeFailure(error)));
    outgoing.on('close', () => resolve('The receiver closed the connection without an answer.'));
    outgoing.end(message.body);
  });
}
