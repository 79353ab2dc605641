import type { Executor } from '../../../postgres/pool/connection';
import { sql } from '../../../postgres/sql';

const ROWS_PER_STATEMENT = 1000;

/** From this many new rows on, lists would be planned badly until autovacuum came by. */
const ROWS_THAT_SKEW_PLANS = 10_000;

/**
 * Gives `insert` the items a statement's worth at a time, and keeps the planner abreast of the growing tables.
 * ANALYZE counts the rows of its own transaction, and SKIP_LOCKED keeps it from waiting for anyone.
 */
export async function insertInBatches<Item>(
  executor: Executor,
  items: readonly Item[],
  insert: (batch: Item[]) => Promise<unknown>,
): Promise<void> {
  for (let start = 0; start < items.length; start += ROWS_PER_STATEMENT) {
    if (start === ROWS_PER_STATEMENT) {
      // A foreign key's check that was planned for a small table reads all of it, for each new row.
      await executor.rows(sql`ANALYZE (SKIP_LOCKED) records (organization_id, id)`);
      await executor.rows(sql`DISCARD PLANS`);
      // The search index takes its entries far faster in large lots.
      await executor.rows(sql`SET LOCAL gin_pending_list_limit = '4MB'`);
    }
    await insert(items.slice(start, start + ROWS_PER_STATEMENT));
  }
  if (items.length >= ROWS_THAT_SKEW_PLANS)
    await executor.rows(sql`ANALYZE (SKIP_LOCKED) records, record_owners, record_values`);
}
