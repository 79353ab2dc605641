import type { Executor } from './connection';
import { sql } from './sql';

/** Deletes what has expired. Nothing relies on it for correctness: each reader checks the expiry itself. */
export async function sweep(executor: Executor): Promise<void> {
  await executor.rows(sql`DELETE FROM sessions WHERE expires_at < now()`);
  await executor.rows(sql`DELETE FROM counters WHERE resets_at < now()`);
  // A link outlives its token while the queue may still retry its e-mail.
  await executor.rows(sql`DELETE FROM password_links WHERE expires_at < now() - interval '7 days'`);
}
