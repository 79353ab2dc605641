import { type Executor, QUICK_ANSWER_MS } from './connection';
import { sql } from './sql';

/** Rejects unless the database answers and takes writes. A read-only one refuses this, though it changes nothing. */
export async function checkReadiness(executor: Executor): Promise<void> {
  await executor.rows(sql`SELECT FROM migrations WHERE FALSE FOR UPDATE`, QUICK_ANSWER_MS);
}
