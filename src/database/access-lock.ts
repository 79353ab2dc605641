import type { Executor } from './connection';
import { raw, sql } from './sql';

/**
 * Writers of data share this lock, and whoever changes access holds it alone. So no write runs on rights
 * that are being taken away, and changes to roles and users happen one after another.
 */
export async function lockAccess(
  executor: Executor,
  organizationId: string,
  mode: 'shared' | 'exclusive',
): Promise<void> {
  const lock = raw(mode === 'shared' ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock');
  await executor.rows(sql`SELECT ${lock}(hashtextextended(${organizationId}, 0))`);
}

/** Random, not counted, so that a version never comes round again after a rollback or a restore. */
export async function renewAccessVersion(executor: Executor, organizationId: string): Promise<void> {
  await executor.rows(
    sql`UPDATE organizations SET access_version = gen_random_uuid() WHERE id = ${organizationId}`,
  );
}
