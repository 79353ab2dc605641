import {
  type FindOptionsOrder,
  type FindOptionsWhere,
  In,
  type QueryDeepPartialEntity,
  type Repository,
} from 'typeorm';
import { conflict } from '../access/refusal';
import type { Executor } from './connection';
import { isId } from './ids';
import { isDuplicate, isStillReferenced } from './postgres-errors';
import { sql } from './sql';

/** A row that hangs on a record has that record's scope, so it cannot be opened as a plain table. */
export interface TenantRow {
  organizationId: string;
  recordId?: never;
}

export interface TenantEntity<Row extends TenantRow> {
  new (): Row;
  /** What to tell a caller whose change breaks a unique index. */
  readonly whenDuplicate?: string;
  /** What to tell a caller who deletes a row that others refer to. */
  readonly whenInUse?: string;
}

type Values<Row> = Partial<Omit<Row, 'organizationId'>>;
type Where<Row> = Omit<FindOptionsWhere<Row>, 'organizationId'>;

/** One organization's rows of one table. */
export class TenantTable<Row extends TenantRow> {
  private readonly repository: Repository<Row>;

  constructor(
    private readonly executor: Executor,
    private readonly organizationId: string,
    private readonly entity: TenantEntity<Row>,
  ) {
    this.repository = executor.manager.getRepository(entity);
  }

  find(where?: Where<Row>, order?: FindOptionsOrder<Row>): Promise<Row[]> {
    return this.repository.find({ where: this.bind(where), order });
  }

  findOne(where?: Where<Row>): Promise<Row | null> {
    return this.repository.findOneBy(this.bind(where));
  }

  async findById(id: string): Promise<Row | null> {
    return isId(id) ? this.repository.findOneBy(this.bind({ id })) : null;
  }

  findByIds(ids: readonly string[]): Promise<Row[]> {
    return this.repository.findBy(this.bind({ id: In(ids.filter(isId)) }));
  }

  count(where?: Where<Row>): Promise<number> {
    return this.repository.countBy(this.bind(where));
  }

  async insert(...rows: Values<Row>[]): Promise<void> {
    const bound = rows.map((row) => ({ ...row, organizationId: this.organizationId }));
    await this.change(() => this.repository.insert(bound as QueryDeepPartialEntity<Row>[]));
  }

  /** Undefined values are left as they are. */
  async update(where: Where<Row>, values: Values<Row>): Promise<void> {
    if (Object.values(values).every((value) => value === undefined)) return;
    await this.change(() => this.repository.update(this.bind(where), values as QueryDeepPartialEntity<Row>));
  }

  async delete(where: Where<Row>): Promise<void> {
    await this.change(() => this.repository.delete(this.bind(where)));
  }

  private bind(where: object | undefined): FindOptionsWhere<Row> {
    return { ...where, organizationId: this.organizationId } as FindOptionsWhere<Row>;
  }

  private async change(statement: () => Promise<unknown>): Promise<void> {
    if (!this.executor.inTransaction)
      throw new Error(`Expected a transaction for a change to ${this.entity.name}`);
    try {
      await statement();
    } catch (error) {
      const { whenDuplicate, whenInUse } = this.entity;
      if (whenDuplicate && isDuplicate(error)) throw conflict(whenDuplicate);
      if (whenInUse && isStillReferenced(error)) throw conflict(whenInUse);
      throw error;
    }
  }
}

/** One organization's tables, other than records and what hangs on them. */
export class Tenant {
  constructor(
    readonly organizationId: string,
    protected readonly executor: Executor,
  ) {}

  table<Row extends TenantRow>(entity: TenantEntity<Row>): TenantTable<Row> {
    return new TenantTable(this.executor, this.organizationId, entity);
  }

  /** Queues a task on the row `id`. It runs only if this transaction commits. */
  async enqueue(task: string, id: string): Promise<void> {
    const job = JSON.stringify({ organizationId: this.organizationId, id });
    await this.executor.rows(sql`SELECT FROM graphile_worker.add_job(${task}, ${job}::json)`);
  }
}
