import type { CustomField } from '../../../access/deciding/custom-fields';
import { conflict } from '../../../access/refusal';
import { isDuplicate } from '../../../postgres/errors';
import { join, prepared, raw, type Sql, sql } from '../../../postgres/sql';
import { newId } from '../../tenancy/ids';
import type { Reader } from '../../tenancy/reader';
import { amountFieldsOf, type RecordModule } from '../catalog';
import { recordColumns, type RecordRow, withholdHidden } from '../record-row';
import { searchText } from '../search-text';
import { insertInBatches } from './bulk-insert';
import {
  type FieldValues,
  givenFields,
  merge,
  toColumns,
  valueColumns,
  valuesByName,
  withoutEmpty,
} from './field-values';
import { takeNumbers } from './numbering';
import { ownerIndex } from './owner-index';
import { retally, tally } from './owner-sums';
import { publishChanges, type RecordChange } from './record-changes';
import { valueIndex } from './value-index';

const ERASED_PER_STATEMENT = 1000;

export interface NewRecord {
  readonly values: FieldValues;
  readonly assigneeIds: readonly string[];
  readonly clientIds: readonly string[];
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
  async insert(module: RecordModule, records: readonly NewRecord[], stamps: Stamps): Promise<string[]> {
    const ids = await this.insertRows(module, records, stamps);
    await tally(this.reader, ids, 1);
    return ids;
  }

  /** For any number of records. `toRecord` is called as each one's turn comes. */
  async insertAll<Item>(
    module: RecordModule,
    items: readonly Item[],
    toRecord: (item: Item) => NewRecord,
    stamps: Stamps,
  ): Promise<void> {
    const ids: string[] = [];
    await insertInBatches(this.reader.executor, items, async (batch) =>
      ids.push(...(await this.insertRows(module, batch.map(toRecord), stamps))),
    );
    await tally(this.reader, ids, 1);
  }

  private async insertRows(
    module: RecordModule,
    records: readonly NewRecord[],
    { defaults, numberOf }: Stamps,
  ): Promise<string[]> {
    const { actor, executor, organizationId } = this.reader;
    for (const record of records)
      actor.requireCreation(module.key, givenFields(module, record.values), record);

    const first = numberOf ? await takeNumbers(this.reader, module.key, records.length) : 0;
    const created = records.map(({ values, ...team }, index) => ({
      ...team,
      id: newId(),
      number: numberOf?.(first + index),
      values: { ...withoutEmpty(values), custom: withoutEmpty(values.custom ?? {}) },
    }));
    const rows = created.map(({ id, number, assigneeIds, values }) =>
      toColumns({ ...defaults, ...values, id, number, assigneeIds }),
    );
    const columns = raw(['id', 'assignee_ids', 'number', ...valueColumns(module)].join(', '));
    const now = new Date();
    const insertion = prepared(sql`
      INSERT INTO records (organization_id, module, created_by_id, created_at, updated_at, search_text, ${columns})
      SELECT ${organizationId}, ${module.key}, ${actor.id}, ${now}, ${now}, ${searchText(module, 'given')}, ${columns}
      FROM jsonb_populate_recordset(NULL::records, ${JSON.stringify(rows)}) AS given`);
    await executor.rows(insertion).catch((error: unknown) => {
      if (!numberOf || !isDuplicate(error)) throw error;
      throw conflict(
        'The next number was already given under an earlier pattern. Change offerNumberPattern in the sales settings.',
      );
    });

    const ids = created.map(({ id }) => id);
    await ownerIndex.add(this.reader, ids);
    if (created.some(({ values }) => Object.keys(values.custom).length > 0))
      await valueIndex.add(this.reader, ids);
    await this.addClients(created);
    await publishChanges(
      this.reader,
      created.map(({ id, assigneeIds, values }) => ({
        action: 'created',
        module: module.key,
        recordId: id,
        before: null,
        after: { createdById: actor.id, assigneeIds },
        fields: givenFields(module, values),
      })),
    );
    return ids;
  }

  async update(record: RecordRow, values: FieldValues): Promise<RecordRow> {
    const module = this.reader.catalog.module(record.module);
    const given = givenFields(module, values);
    this.reader.actor.require('edit', record);
    this.reader.actor.requireWritable(module.key, given);
    const [before, after] = [valuesByName(module, record), valuesByName(module, values)];
    const fields = [...after.keys()].filter(
      (name) => after.get(name) !== undefined && (before.get(name) ?? null) !== after.get(name),
    );
    const save = (): Promise<RecordRow> =>
      this.set(record, { action: 'updated', fields }, merge(module, values));
    const isSummed = (name: string): boolean =>
      name === 'status' || name === 'currency' || amountFieldsOf(module).includes(name);
    const changed = await (fields.some(isSummed) ? retally(this.reader, [record.id], save) : save());
    if (values.custom) await valueIndex.renew(this.reader, [record.id]);
    if (fields.includes('name')) await ownerIndex.renew(this.reader, [record.id]);
    return changed;
  }

  async setAssignees(record: RecordRow, assigneeIds: readonly string[]): Promise<RecordRow> {
    this.reader.actor.requireAssigning(record);
    const changed = await retally(this.reader, [record.id], () =>
      this.set(
        record,
        { action: 'assigned', after: { ...record, assigneeIds } },
        sql`assignee_ids = ${assigneeIds}::uuid[]`,
      ),
    );
    await ownerIndex.renew(this.reader, [record.id]);
    return changed;
  }

  async changeClients(
    record: RecordRow,
    add: readonly string[],
    remove: readonly string[],
  ): Promise<RecordRow> {
    const { actor, executor, organizationId } = this.reader;
    actor.requireAssigning(record);
    await this.addClients([{ id: record.id, clientIds: add }]);
    await executor.rows(sql`
      DELETE FROM record_clients
      WHERE organization_id = ${organizationId} AND record_id = ${record.id} AND client_id = ANY(${remove}::uuid[])`);
    return this.set(record, { action: 'updated', fields: ['clients'] });
  }

  async setArchived(record: RecordRow, archived: boolean): Promise<RecordRow> {
    this.reader.actor.require('delete', record);
    if (archived === (record.archivedAt !== null)) return record;
    const changed = await retally(this.reader, [record.id], () =>
      this.set(
        record,
        { action: archived ? 'archived' : 'unarchived' },
        sql`archived_at = ${archived ? new Date() : null}`,
      ),
    );
    await ownerIndex.renew(this.reader, [record.id]);
    return changed;
  }

  /** Foreign keys remove what hangs on the record, and empty the links to it. */
  async delete(record: RecordRow): Promise<void> {
    const { actor, executor, organizationId } = this.reader;
    actor.require('delete', record);
    await tally(this.reader, [record.id], -1);
    await executor.rows(
      sql`DELETE FROM records WHERE organization_id = ${organizationId} AND id = ${record.id}`,
    );
    await publishChanges(this.reader, [
      { action: 'deleted', module: record.module, recordId: record.id, before: record, after: null },
    ]);
  }

  /** For a custom field that is being deleted: reaches every record, readable to the actor or not. */
  async eraseCustomValues({ module, key }: CustomField): Promise<void> {
    const { actor, catalog, executor, organizationId } = this.reader;
    actor.requireAdministrator();
    const holdsValue = sql`r.organization_id = ${organizationId} AND r.module = ${module} AND r.custom ? ${key}`;
    const holders = await executor.rows<{ id: string }>(sql`SELECT r.id FROM records r WHERE ${holdsValue}`);
    for (let start = 0; start < holders.length; start += ERASED_PER_STATEMENT) {
      const ids = holders.slice(start, start + ERASED_PER_STATEMENT).map(({ id }) => id);
      await executor.rows(sql`
        UPDATE records r SET ${merge(catalog.module(module), { custom: { [key]: null } })}
        WHERE r.organization_id = ${organizationId} AND r.id = ANY(${ids}::uuid[])`);
      await valueIndex.renew(this.reader, ids);
    }
  }

  private async addClients(records: readonly { id: string; clientIds: readonly string[] }[]): Promise<void> {
    const recordIds = records.flatMap(({ id, clientIds }) => clientIds.map(() => id));
    if (recordIds.length === 0) return;
    await this.reader.executor.rows(sql`
      INSERT INTO record_clients (organization_id, record_id, client_id)
      SELECT ${this.reader.organizationId}, * FROM unnest(${recordIds}::uuid[], ${records.flatMap(({ clientIds }) => clientIds)}::uuid[])
      ON CONFLICT DO NOTHING`);
  }

  private async set(
    record: RecordRow,
    change: Pick<RecordChange, 'action'> & Partial<RecordChange>,
    ...assignments: Sql[]
  ): Promise<RecordRow> {
    const { catalog, organizationId } = this.reader;
    const update = sql`
      UPDATE records r SET ${join([...assignments, sql`version = r.version + 1, updated_at = ${new Date()}`])}
      WHERE r.organization_id = ${organizationId} AND r.id = ${record.id}
      RETURNING ${recordColumns([catalog.module(record.module)])}`;
    const described = {
      module: record.module,
      recordId: record.id,
      before: record,
      after: record,
      ...change,
    };
    const [changed] = await publishChanges<RecordRow>(this.reader, [described], update);
    if (!changed) throw new Error(`Expected the record ${record.id} to be locked`);
    return withholdHidden(this.reader, changed);
  }
}
