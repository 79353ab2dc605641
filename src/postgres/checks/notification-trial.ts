import { randomBytes } from 'node:crypto';
import { Client, type Notification } from 'pg';
import type { Executor } from '../pool/connection';
import { QUICK_ANSWER_MS } from '../pool/gate';
import { sql } from '../sql';

const PATIENCE_MS = 2000;

/**
 * Whether a notification from `sender` reaches `listener` while it is idle. A pooler in transaction mode accepts LISTEN
 * and then delivers nothing, as does another database.
 */
export async function hears(listener: Client, sender: Executor): Promise<boolean> {
  // A channel of its own, because a pooler may leave the LISTEN on a session that it lends to others.
  const channel = `ambit_trial_${randomBytes(8).toString('hex')}`;
  let settle: (heard: boolean) => void = () => undefined;
  const outcome = new Promise<boolean>((resolve) => (settle = resolve));
  const onNotification = (notification: Notification): void => {
    if (notification.channel === channel) settle(true);
  };
  let timer: NodeJS.Timeout | undefined;
  await listener.query(`LISTEN ${channel}`);
  listener.on('notification', onNotification);
  try {
    await sender.rows(sql`SELECT pg_notify(${channel}, '')`, QUICK_ANSWER_MS);
    // A busy process runs its timers before it reads what has arrived.
    timer = setTimeout(() => setImmediate(settle, false), PATIENCE_MS);
    return await outcome;
  } finally {
    clearTimeout(timer);
    listener.off('notification', onNotification);
    await listener.query(`UNLISTEN ${channel}`);
  }
}

export async function deliversNotifications(url: string, sender: Executor): Promise<boolean> {
  const listener = new Client({
    connectionString: url,
    application_name: 'ambit trial',
    connectionTimeoutMillis: QUICK_ANSWER_MS,
    query_timeout: QUICK_ANSWER_MS,
  });
  listener.on('error', () => undefined);
  await listener.connect();
  return hears(listener, sender).finally(() => listener.end());
}
