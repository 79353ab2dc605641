import type { CustomField } from '../../access/custom-fields';
import { newId } from '../ids';
import type { Reader } from '../reader';
import { join, raw, type Sql, sql } from '../sql';
import type { RecordModule } from './catalog';
import { type FieldValues, givenFields, merge, toColumns, valueColumns, withoutEmpty } from './field-values';
import { takeNumbers } from './numbering';
import { indexOwners, reindexOwners } from './owner-index';
import { recordColumns, type RecordRow, withholdHidden } from './record-row';
import { searchText } from './search-text';

export interface NewRecord {
  readonly values: FieldValues;
  readonly assigneeIds: readonly string[];
}

/** What the server fills in, whatever the creator's field permissions. */
export interface Stamps {
  /** By property, for those that the creator left empty. */
  readonly defaults: Readonly<Record<string, string>>;
  readonly numberOf?: (n: number) => string;
}

/**
 * Writes records, and checks the right to each write itself, so that no caller can forget to.
 * The records that it takes come from `RecordReader.lock`.
 */
export class RecordWriter {
  constructor(private readonly reader: Reader) {}

  /** Returns the new ids, in order. */
  async insert(
    module: RecordModule,
    records: readonly NewRecord[],
    { defaults, numberOf }: Stamps,
  ): Promise<string[]> {
    const { actor, executor, organizationId } = this.reader;
    actor.requireCreate(module.key);
    actor.requireWritable(
      module.key,
      records.flatMap(({ values }) => givenFields(module, values)),
    );
    if (records.some(({ assigneeIds }) => assigneeIds.some((id) => id !== actor.id))) {
      actor.requireTeamManagement(module.key);
    }

    const ids = records.map(() => newId());
    const first = numberOf ? await takeNumbers(this.reader, module.key, records.length) : 0;
    const rows = records.map(({ values, assigneeIds }, index) => {
      const given = { ...withoutEmpty(values), custom: withoutEmpty(values.custom ?? {}) };
      return toColumns({
        ...defaults,
        ...given,
        id: ids[index],
        assigneeIds,
        number: numberOf?.(first + index),
      });
    });
    const columns = raw(['id', 'assignee_ids', 'currency', 'number', ...valueColumns(module)].join(', '));
    const now = new Date();
    await executor.rows(sql`
      INSERT INTO records (organization_id, module, created_by_id, created_at, updated_at, search_text, ${columns})
      SELECT ${organizationId}, ${module.key}, ${actor.id}, ${now}, ${now}, ${searchText(module, 'given')}, ${columns}
      FROM jsonb_populate_recordset(NULL::records, ${JSON.stringify(rows)}) AS given`);
    await indexOwners(this.reader, ids);
    return ids;
  }

  update(record: RecordRow, values: FieldValues): Promise<RecordRow> {
    const module = this.reader.catalog.module(record.module);
    this.reader.actor.require('edit', record);
    this.reader.actor.requireWritable(module.key, givenFields(module, values));
    return this.set(record, merge(module, values));
  }

  async setAssignees(record: RecordRow, assigneeIds: readonly string[]): Promise<RecordRow> {
    this.reader.actor.requireAssigning(record);
    const changed = await this.set(record, sql`assignee_ids = ${assigneeIds}::uuid[]`);
    await reindexOwners(this.reader, [record.id]);
    return changed;
  }

  async changeClients(
    record: RecordRow,
    add: readonly string[],
    remove: readonly string[],
  ): Promise<RecordRow> {
    this.reader.actor.requireAssigning(record);
    await this.addClients(record.module, record.id, add);
    await this.reader.executor.rows(sql`
      DELETE FROM record_clients
      WHERE organization_id = ${this.reader.organizationId} AND record_id = ${record.id} AND client_id = ANY(${remove}::uuid[])`);
    return this.set(record);
  }

  /** On its own only for a record that the same transaction created. */
  async addClients(module: string, recordId: string, clientIds: readonly string[]): Promise<void> {
    if (clientIds.length === 0) return;
    this.reader.actor.requireTeamManagement(module);
    await this.reader.executor.rows(sql`
      INSERT INTO record_clients (organization_id, record_id, client_id)
      SELECT ${this.reader.organizationId}, ${recordId}, unnest(${clientIds}::uuid[]) ON CONFLICT DO NOTHING`);
  }

  async setArchived(record: RecordRow, archived: boolean): Promise<RecordRow> {
    this.reader.actor.require('delete', record);
    if (archived === (record.archivedAt !== null)) return record;
    const changed = await this.set(record, sql`archived_at = ${archived ? new Date() : null}`);
    await reindexOwners(this.reader, [record.id]);
    return changed;
  }

  /** Foreign keys remove what hangs on the record, and empty the links to it. */
  async delete(record: RecordRow): Promise<void> {
    this.reader.actor.require('delete', record);
    await this.reader.executor.rows(sql`
      DELETE FROM records WHERE organization_id = ${this.reader.organizationId} AND id = ${record.id}`);
  }

  /** Whether a user who is about to be removed owns any record, readable to the actor or not. */
  async isOwner(userId: string): Promise<boolean> {
    const rows = await this.reader.executor.rows(sql`
      SELECT FROM record_owners WHERE organization_id = ${this.reader.organizationId} AND user_id = ${userId} LIMIT 1`);
    return rows.length > 0;
  }

  /** Takes a departing user off all their records, and assigns those to the heir, if there is one. */
  async handOver(userId: string, heirId: string | undefined): Promise<void> {
    const { executor, organizationId } = this.reader;
    const others = sql`array_remove(r.assignee_ids, ${userId}::uuid)`;
    const assignees = heirId ? sql`array_remove(${others}, ${heirId}::uuid) || ${heirId}::uuid` : others;
    const changed = await executor.rows<{ id: string }>(sql`
      UPDATE records r SET assignee_ids = ${assignees}, version = r.version + 1, updated_at = ${new Date()}
      FROM record_owners o
      WHERE o.organization_id = ${organizationId} AND o.user_id = ${userId}
        AND r.organization_id = o.organization_id AND r.id = o.record_id AND r.assignee_ids <> ${assignees}
      RETURNING r.id`);
    await reindexOwners(
      this.reader,
      changed.map(({ id }) => id),
    );
  }

  /** For a custom field that is being deleted: reaches every record, readable to the actor or not. */
  async eraseCustomValues({ module, key }: CustomField): Promise<void> {
    const { actor, catalog, executor, organizationId } = this.reader;
    actor.requireAdministrator();
    await executor.rows(sql`
      UPDATE records r SET ${merge(catalog.module(module), { custom: { [key]: null } })}
      WHERE r.organization_id = ${organizationId} AND r.module = ${module} AND r.custom ? ${key}`);
  }

  private async set(record: RecordRow, ...assignments: Sql[]): Promise<RecordRow> {
    const { catalog, executor, organizationId } = this.reader;
    const [changed] = await executor.rows<RecordRow>(sql`
      UPDATE records r SET ${join([...assignments, sql`version = r.version + 1, updated_at = ${new Date()}`])}
      WHERE r.organization_id = ${organizationId} AND r.id = ${record.id}
      RETURNING ${recordColumns([catalog.module(record.module)])}`);
    if (!changed) throw new Error(`Expected the record ${record.id} to be locked`);
    return withholdHidden(this.reader, changed);
  }
}
