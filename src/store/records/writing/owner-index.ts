import { sql } from '../../../postgres/sql';
import { IndexTable } from './index-table';

/**
 * `record_owners` has a row for each owner of each record.
 * It is kept per user, never per role, so moving a user or a role rewrites nothing.
 */
export const ownerIndex = new IndexTable(
  'record_owners',
  (ofRecords) => sql`
  INSERT INTO record_owners (organization_id, record_id, user_id, created_by_id, module, archived, created_at, name)
  SELECT r.organization_id, r.id, owner.id, r.created_by_id, r.module, r.archived_at IS NOT NULL, r.created_at, r.name
  FROM records r, unnest(r.created_by_id || array_remove(r.assignee_ids, r.created_by_id)) AS owner(id)
  WHERE ${ofRecords}`,
);
