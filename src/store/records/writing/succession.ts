import type { ModuleKey } from '../../../access/deciding/permission';
import type { Leaver } from '../../../access/deciding/record-events';
import { sql } from '../../../postgres/sql';
import type { Reader } from '../../tenancy/reader';
import { ownerIndex } from './owner-index';
import { retally } from './owner-sums';
import { publishChanges } from './record-changes';

interface HandedOver {
  id: string;
  module: ModuleKey;
  createdById: string;
  had: string[];
  has: string[];
  changed: boolean;
}

const BATCH = 5000;

/** What happens to the records of a user who is removed. It covers all of them, readable to the actor or not. */
export class Succession {
  constructor(private readonly reader: Reader) {}

  async ownsMoreThan(count: number, userId: string): Promise<boolean> {
    const rows = await this.reader.executor.rows(sql`
      SELECT FROM record_owners WHERE organization_id = ${this.reader.organizationId} AND user_id = ${userId}
      OFFSET ${count} LIMIT 1`);
    return rows.length > 0;
  }

  /**
   * Takes the user off all their records, and assigns those to the heir, if there is one. It passes over the records in
   * `done`, and adds the others to it.
   */
  async handOver(userId: string, heirId: string | undefined, done: Set<string>): Promise<void> {
    const { actor, executor, organizationId } = this.reader;
    const leaver = actor.model.member(userId);
    if (!leaver) throw new Error(`Expected the user ${userId} in the access model`);
    const owned = await executor.rows<{ id: string }>(sql`
      SELECT record_id AS id FROM record_owners WHERE organization_id = ${organizationId} AND user_id = ${userId}`);
    const left = owned.map(({ id }) => id).filter((id) => !done.has(id));
    for (let start = 0; start < left.length; start += BATCH) {
      // Others may be writing meanwhile.
      const locked = await executor.rows<{ id: string }>(sql`
        SELECT id FROM records WHERE organization_id = ${organizationId} AND id = ANY(${left.slice(start, start + BATCH)}::uuid[])
          AND ${userId}::uuid = ANY(created_by_id || assignee_ids) FOR NO KEY UPDATE`);
      const ids = locked.map(({ id }) => id);
      await retally(this.reader, ids, () => this.reassign(ids, leaver, heirId));
      for (const id of ids) done.add(id);
    }
  }

  private async reassign(recordIds: string[], leaver: Leaver, heirId: string | undefined): Promise<void> {
    const { executor, organizationId } = this.reader;
    const others = sql`array_remove(r.assignee_ids, ${leaver.id}::uuid)`;
    const assignees = heirId
      ? sql`CASE WHEN ${heirId}::uuid = ANY(r.assignee_ids) THEN ${others} ELSE ${others} || ${heirId}::uuid END`
      : others;
    const inBatch = sql`r.organization_id = ${organizationId} AND r.id = ANY(${recordIds}::uuid[])`;
    // The outer query sees the rows as they were. One that keeps its assignees may still leave someone's reach.
    const records = await executor.rows<HandedOver>(sql`
      WITH reassigned AS (
        UPDATE records r SET assignee_ids = ${assignees}, version = r.version + 1, updated_at = ${new Date()}
        WHERE ${inBatch} AND r.assignee_ids <> ${assignees})
      SELECT r.id, r.module, r.created_by_id AS "createdById", r.assignee_ids AS had, ${assignees} AS has,
        r.assignee_ids <> ${assignees} AS changed
      FROM records r WHERE ${inBatch}`);
    await ownerIndex.renew(
      this.reader,
      records.filter(({ changed }) => changed).map(({ id }) => id),
    );
    await publishChanges(
      this.reader,
      records.map(({ id, module, createdById, had, has, changed }) => ({
        action: changed ? 'assigned' : undefined,
        module,
        recordId: id,
        before: { createdById, assigneeIds: had },
        after: { createdById, assigneeIds: has },
        leaver,
      })),
    );
  }
}
