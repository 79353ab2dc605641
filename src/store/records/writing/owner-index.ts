import { type Sql, sql } from '../../../postgres/sql';
import type { Reader } from '../../tenancy/reader';

/**
 * `record_owners` is an index that PostgreSQL cannot build by itself: a row for each owner of each record.
 * It is kept per user, never per role, so moving a user or a role rewrites nothing.
 */
export const insertOwners = (ofRecords: Sql): Sql => sql`
  INSERT INTO record_owners (organization_id, record_id, user_id, created_by_id, module, archived, created_at, name)
  SELECT r.organization_id, r.id, owner.id, r.created_by_id, r.module, r.archived_at IS NOT NULL, r.created_at, r.name
  FROM records r, unnest(r.created_by_id || array_remove(r.assignee_ids, r.created_by_id)) AS owner(id)
  WHERE ${ofRecords}`;

export async function indexOwners(
  { executor, organizationId }: Reader,
  recordIds: readonly string[],
): Promise<void> {
  await executor.rows(
    insertOwners(sql`r.organization_id = ${organizationId} AND r.id = ANY(${recordIds}::uuid[])`),
  );
}

export async function reindexOwners(reader: Reader, recordIds: readonly string[]): Promise<void> {
  await reader.executor.rows(sql`
    DELETE FROM record_owners WHERE organization_id = ${reader.organizationId} AND record_id = ANY(${recordIds}::uuid[])`);
  await indexOwners(reader, recordIds);
}
