import type { Connection } from '../../postgres/pool/connection';
import { sql } from '../../postgres/sql';
import { expireAuditEvents } from './audit-log';

/** Deletes what has expired. Nothing relies on it for correctness: each reader checks the expiry itself. */
export async function sweep(connection: Connection, auditRetentionDays: number | undefined): Promise<void> {
  await connection.rows(sql`DELETE FROM sessions WHERE expires_at < now()`);
  await connection.rows(sql`DELETE FROM counters WHERE resets_at < now()`);
  await connection.rows(sql`DELETE FROM webhook_deliveries WHERE created_at < now() - interval '30 days'`);
  // A link outlives its token while the queue may still retry its e-mail, or a retry's token still works.
  await connection.rows(sql`
    DELETE FROM password_links l WHERE expires_at < now() - interval '7 days' AND NOT EXISTS (
      SELECT FROM password_links resent
      WHERE resent.organization_id = l.organization_id AND resent.original_id = l.id AND resent.expires_at > now())`);

  if (auditRetentionDays === undefined) return;
  let deleted;
  do
    deleted = await connection.transaction((transaction) =>
      expireAuditEvents(transaction, auditRetentionDays),
    );
  while (deleted > 0);
}
