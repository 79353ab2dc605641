import { expireAuditEvents } from './audit-log';
import type { Connection } from './connection';
import { sql } from './sql';

/** Deletes what has expired. Nothing relies on it for correctness: each reader checks the expiry itself. */
export async function sweep(connection: Connection, auditRetentionDays: number | undefined): Promise<void> {
  await connection.rows(sql`DELETE FROM sessions WHERE expires_at < now()`);
  await connection.rows(sql`DELETE FROM counters WHERE resets_at < now()`);
  await connection.rows(sql`DELETE FROM webhook_deliveries WHERE created_at < now() - interval '30 days'`);
  // A link outlives its token while the queue may still retry its e-mail.
  await connection.rows(sql`DELETE FROM password_links WHERE expires_at < now() - interval '7 days'`);

  if (auditRetentionDays === undefined) return;
  let deleted;
  do
    deleted = await connection.transaction((transaction) =>
      expireAuditEvents(transaction, auditRetentionDays),
    );
  while (deleted > 0);
}
