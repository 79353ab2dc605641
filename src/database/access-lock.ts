import type { Connection, Executor } from './connection';
import { isId } from './ids';
import { notifyOfAccessChange } from './notifications';
import { sql } from './sql';
import { Turns } from './turns';

/** Whoever waits for the lock holds a connection. Unbounded, one organization's waiters would leave the others none. */
const TRANSACTIONS_PER_ORGANIZATION = 5;
const turnsByOrganization = new Map<string, Turns>();

/**
 * Writers of data share this lock, and whoever changes access holds it alone. So no write runs on rights
 * that are being taken away, and changes to roles and users happen one after another.
 * `work` gets the organization's access version as it stands under the lock.
 */
export function withAccessLock<T>(
  connection: Connection,
  organizationId: string,
  mode: 'shared' | 'exclusive',
  work: (executor: Executor, version: string | undefined) => Promise<T>,
): Promise<T> {
  // Statements sent together take no parameters, so the id is written into them.
  if (!isId(organizationId)) throw new Error('Expected an organization id');
  // A hand-over of all of a user's records, or the erasing of a custom field, cannot be done in smaller parts.
  const unhurried = mode === 'exclusive' ? 'SET LOCAL statement_timeout = 0;' : '';
  const opening = `
    SELECT pg_advisory_xact_lock${mode === 'shared' ? '_shared' : ''}(hashtextextended('${organizationId}', 0)); ${unhurried}
    SELECT access_version AS version FROM organizations WHERE id = '${organizationId}'`;
  const turns = turnsByOrganization.get(organizationId) ?? new Turns(TRANSACTIONS_PER_ORGANIZATION);
  turnsByOrganization.set(organizationId, turns);
  return turns
    .take(() =>
      connection.transaction(
        (executor, opened) => work(executor, (opened as { version: string } | undefined)?.version),
        opening,
      ),
    )
    .finally(() => turns.isIdle && turnsByOrganization.delete(organizationId));
}

/** Random, not counted, so that a version never comes round again after a rollback or a restore. */
export async function renewAccessVersion(executor: Executor, organizationId: string): Promise<void> {
  await executor.rows(
    sql`UPDATE organizations SET access_version = gen_random_uuid() WHERE id = ${organizationId}
    RETURNING ${notifyOfAccessChange(organizationId)}`,
  );
}
