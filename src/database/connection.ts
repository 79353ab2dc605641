import { setTimeout as sleep } from 'node:timers/promises';
import type { Pool, PoolClient, QueryResult } from 'pg';
import { type DataSource, type EntityManager, MigrationExecutor } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver';
import { openDataSource, type Schema } from './data-source';
import { migrateJobQueue } from './job-queue';
import { OperatorError } from './operator-error';
import { isTransient, isUnavailable } from './postgres-errors';
import { ROW_PARSERS } from './row-parsers';
import { type Sql, sql } from './sql';

export class MigratedFurther extends OperatorError {}

/** Runs statements, either on the pool or inside one transaction. */
export interface Executor {
  readonly manager: EntityManager;
  readonly inTransaction: boolean;
  /** Past `patienceMs`, the database is taken to be away. */
  rows<Row>(statement: Sql, patienceMs?: number): Promise<Row[]>;
}

/** For a statement that a working database answers at once. */
export const QUICK_ANSWER_MS = 5000;

const TRANSACTION_ATTEMPTS = 5;
const MIGRATION_LOCK = 0x616d626974;

/** Bounds PostgreSQL's memory. A full connection prepares no more, and is replaced when its lifetime ends. */
const PREPARED_PER_CONNECTION = 200;

const ignore = (): void => undefined;

export class Connection implements Executor {
  readonly inTransaction = false;
  readonly manager: EntityManager;
  private readonly pool: Pool;
  private readonly preparedNames = new WeakMap<PoolClient, Map<string, string>>();

  private constructor(
    readonly url: string,
    /** Behind a pooler, a session's settings and prepared statements do not last. */
    readonly pooled: boolean,
    private readonly dataSource: DataSource,
  ) {
    this.manager = dataSource.manager;
    this.pool = (dataSource.driver as PostgresDriver).master as Pool;
    // A lost connection fails its statement too. Unheard, the event would end the process.
    this.pool.on('acquire', (client) => {
      if (!client.listeners('error').includes(ignore)) client.on('error', ignore);
    });
  }

  static async open(url: string, schema: Schema, statementSeconds = 0): Promise<Connection> {
    const { dataSource, pooled } = await openDataSource(url, schema, statementSeconds);
    return new Connection(url, pooled, dataSource);
  }

  close(): Promise<void> {
    return this.dataSource.destroy();
  }

  /** Returns the names of the migrations that it ran. Servers that start together take turns. */
  async migrate(): Promise<string[]> {
    return this.transaction(async (executor) => {
      await executor.rows(sql`SET LOCAL statement_timeout = 0`);
      await executor.rows(sql`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      const migrator = new MigrationExecutor(this.dataSource, executor.manager.queryRunner);
      migrator.transaction = 'none';

      const known = new Set(this.dataSource.migrations.map((migration) => migration.constructor.name));
      if ((await migrator.getExecutedMigrations()).some(({ name }) => !known.has(name))) {
        throw new MigratedFurther(
          'A later release of Ambit has migrated this database. Run that release, or restore a backup.',
        );
      }
      await migrateJobQueue(this.url);
      return (await migrator.executePendingMigrations()).map((migration) => migration.name);
    });
  }

  async rows<Row>(statement: Sql, patienceMs?: number): Promise<Row[]> {
    const client = await this.pool.connect();
    try {
      const rows = await this.run<Row>(client, statement, patienceMs);
      client.release();
      return rows;
    } catch (error) {
      // A connection that has stopped answering must not be lent again.
      client.release(isUnavailable(error));
      throw error;
    }
  }

  /**
   * `opening` is sent together with BEGIN, and `work` gets the first row of its last statement.
   * `work` runs again after a deadlock, so it must have no effect outside the database.
   */
  async transaction<T>(work: (executor: Executor, opened: unknown) => Promise<T>, opening = ''): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(work, opening);
      } catch (error) {
        if (attempt === TRANSACTION_ATTEMPTS || !isTransient(error)) throw error;
        await sleep(Math.random() * 20 * attempt);
      }
    }
  }

  private async attempt<T>(
    work: (executor: Executor, opened: unknown) => Promise<T>,
    opening: string,
  ): Promise<T> {
    const runner = this.dataSource.createQueryRunner();
    const client = (await runner.connect()) as PoolClient;
    try {
      // Checks made after taking a lock must see what its last holder wrote.
      const results: QueryResult | QueryResult[] = await client.query(
        `BEGIN ISOLATION LEVEL READ COMMITTED; ${opening}`,
      );
      const executor: Executor = {
        manager: runner.manager,
        inTransaction: true,
        rows: (statement) => this.run(client, statement),
      };
      const result = await work(executor, [results].flat().at(-1)?.rows[0]);
      const { command } = await client.query('COMMIT');
      if (command !== 'COMMIT')
        throw new Error('Expected to commit, but a failed statement had ended the transaction');
      return result;
    } catch (error) {
      // If the connection is gone, so is the transaction; the first error is the one to report.
      await client.query('ROLLBACK').catch(() => undefined);
      throw error;
    } finally {
      await runner.release();
    }
  }

  private async run<Row>(client: PoolClient, statement: Sql, patienceMs?: number): Promise<Row[]> {
    const { text, values } = statement.compile();
    const names = this.preparedNames.get(client) ?? new Map<string, string>();
    if (statement.reusable && !this.pooled && !names.has(text) && names.size < PREPARED_PER_CONNECTION) {
      this.preparedNames.set(client, names.set(text, `ambit_${names.size}`));
    }
    const query = { name: names.get(text), text, values, types: ROW_PARSERS, query_timeout: patienceMs };
    const result = await client.query(query);
    return result.rows as Row[];
  }
}
