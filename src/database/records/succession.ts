import type { ModuleKey } from '../../access/permission';
import type { Reader } from '../reader';
import { sql } from '../sql';
import { reindexOwners } from './owner-index';
import { publishChanges } from './record-changes';

interface Reassigned {
  id: string;
  module: ModuleKey;
  createdById: string;
  had: string[];
  has: string[];
}

const BATCH = 5000;

/** What happens to the records of a user who is removed. It covers all of them, readable to the actor or not. */
export class Succession {
  constructor(private readonly reader: Reader) {}

  async isOwner(userId: string): Promise<boolean> {
    const rows = await this.reader.executor.rows(sql`
      SELECT FROM record_owners WHERE organization_id = ${this.reader.organizationId} AND user_id = ${userId} LIMIT 1`);
    return rows.length > 0;
  }

  /** Takes the user off all their records, and assigns those to the heir, if there is one. */
  async handOver(userId: string, heirId: string | undefined): Promise<void> {
    const { executor, organizationId } = this.reader;
    const owned = await executor.rows<{ id: string }>(sql`
      SELECT record_id AS id FROM record_owners WHERE organization_id = ${organizationId} AND user_id = ${userId}`);
    for (let start = 0; start < owned.length; start += BATCH) {
      await this.reassign(
        owned.slice(start, start + BATCH).map(({ id }) => id),
        userId,
        heirId,
      );
    }
  }

  private async reassign(recordIds: string[], userId: string, heirId: string | undefined): Promise<void> {
    const { executor, organizationId } = this.reader;
    const others = sql`array_remove(r.assignee_ids, ${userId}::uuid)`;
    const assignees = heirId
      ? sql`CASE WHEN ${heirId}::uuid = ANY(r.assignee_ids) THEN ${others} ELSE ${others} || ${heirId}::uuid END`
      : others;
    const changed = await executor.rows<Reassigned>(sql`
      UPDATE records r SET assignee_ids = ${assignees}, version = r.version + 1, updated_at = ${new Date()}
      FROM records earlier
      WHERE r.organization_id = ${organizationId} AND r.id = ANY(${recordIds}::uuid[]) AND r.assignee_ids <> ${assignees}
        AND earlier.organization_id = r.organization_id AND earlier.id = r.id
      RETURNING r.id, r.module, r.created_by_id AS "createdById", earlier.assignee_ids AS had, r.assignee_ids AS has`);
    await reindexOwners(
      this.reader,
      changed.map(({ id }) => id),
    );
    await publishChanges(
      this.reader,
      changed.map(({ id, module, createdById, had, has }) => ({
        action: 'assigned',
        module,
        recordId: id,
        before: { createdById, assigneeIds: had },
        after: { createdById, assigneeIds: has },
      })),
    );
  }
}
