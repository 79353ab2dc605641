import type { Right } from '../../access/deciding/permission';
import { and, columnsOf, join, or, raw, snakeCase, type Sql, sql, TRUE } from '../../postgres/sql';
import { idIs } from '../paging/conditions';
import type { Listing } from '../paging/listing';
import type { Ordering } from '../paging/ordering';
import { byId } from '../tenancy/batches';
import { isId, newId } from '../tenancy/ids';
import type { Reader } from '../tenancy/reader';
import { readable } from './reading/scope-sql';
import type { RecordRow } from './record-row';

interface ChildRow {
  id: string;
  recordId: string;
}

interface ChildTable<Row> {
  readonly name: string;
  readonly properties: readonly (keyof Row & string)[];
  readonly ordering: Ordering;
  /** What adding a row takes on its record. */
  readonly right: Right;
}

/** Rows that hang on a record, aliased `c`. They are read only through their record `r`, so they share its scope. */
export abstract class RecordChildren<Row extends ChildRow> {
  protected constructor(
    protected readonly reader: Reader,
    private readonly table: ChildTable<Row>,
  ) {}

  protected get columns(): Sql {
    return columnsOf('c', this.table.properties);
  }

  load(id: string): Promise<Row | undefined> {
    return this.reader.batches.load(this.table.name, id, async (ids) =>
      byId(await this.select(sql`c.id = ANY(${ids.filter(isId)}::uuid[])`)),
    );
  }

  /** Keeps other writers off the row until the transaction ends. */
  async lock(id: string): Promise<Row | undefined> {
    const [row] = await this.select(idIs(sql`c.id`, id), sql`FOR NO KEY UPDATE OF c`);
    return row;
  }

  /** `record` comes from `RecordReader.lock`. */
  insert(record: RecordRow, values: Omit<Row, keyof ChildRow>): Promise<Row> {
    this.reader.actor.require(this.table.right, record);
    const entries = Object.entries({
      ...values,
      id: newId(),
      recordId: record.id,
      organizationId: this.reader.organizationId,
    });
    return this.returning(sql`
      INSERT INTO ${raw(this.table.name)} AS c (${raw(entries.map(([property]) => snakeCase(property)).join(', '))})
      VALUES (${join(entries.map(([, value]) => sql`${value}`))})`);
  }

  /** `row` comes from `lock`. Undefined values are left as they are. */
  async update(row: Row, values: Partial<Omit<Row, keyof ChildRow>>): Promise<Row> {
    const assignments = Object.entries<unknown>(values)
      .filter(([, value]) => value !== undefined)
      .map(([property, value]) => sql`${raw(snakeCase(property))} = ${value}`);
    if (assignments.length === 0) return row;
    return this.returning(
      sql`UPDATE ${raw(this.table.name)} c SET ${join(assignments)} WHERE ${this.is(row)}`,
    );
  }

  /** `row` comes from `lock`. */
  async delete(row: Row): Promise<void> {
    await this.returning(sql`DELETE FROM ${raw(this.table.name)} c WHERE ${this.is(row)}`);
  }

  /** What else, beside its record being readable, a row needs in order to be seen. */
  protected visible(): Sql {
    return TRUE;
  }

  /** `readableRecord` is given for a list over many records, where the scope should steer the plan. */
  protected listing(condition: Sql, readableRecord?: readonly Sql[]): Listing<Row> {
    return {
      alias: 'c',
      columns: this.columns,
      from: sql`${raw(this.table.name)} c JOIN records r ON r.organization_id = c.organization_id AND r.id = c.record_id`,
      where: (readableRecord ?? [readable(this.reader, 'r')]).map((scope) =>
        and(scope, this.visible(), condition),
      ),
      ordering: this.table.ordering,
    };
  }

  protected select(condition: Sql, suffix = sql``): Promise<Row[]> {
    const { columns, from, where } = this.listing(condition);
    return this.reader.executor.rows<Row>(
      sql`SELECT ${columns} FROM ${from} WHERE ${or(...where)} ${suffix}`,
    );
  }

  private is(row: Row): Sql {
    return sql`c.organization_id = ${this.reader.organizationId} AND c.id = ${row.id}`;
  }

  private async returning(change: Sql): Promise<Row> {
    const { executor } = this.reader;
    if (!executor.inTransaction) throw new Error(`Expected a transaction for a change to ${this.table.name}`);
    const [row] = await executor.rows<Row>(sql`${change} RETURNING ${this.columns}`);
    if (!row) throw new Error(`Expected a locked row of ${this.table.name}`);
    return row;
  }
}
