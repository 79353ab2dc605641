import { setTimeout as sleep } from 'node:timers/promises';
import { type CustomTypesConfig, type Pool, type PoolClient, types } from 'pg';
import { DataSource, type DataSourceOptions, type EntityManager, MigrationExecutor } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver';
import { migrateJobQueue } from './job-queue';
import { SnakeCaseNaming } from './naming';
import { isTransient } from './postgres-errors';
import { type Sql, sql } from './sql';

export type Schema = Pick<DataSourceOptions, 'entities' | 'migrations'>;

/** Runs statements, either on the pool or inside one transaction. */
export interface Executor {
  readonly manager: EntityManager;
  readonly inTransaction: boolean;
  rows<Row>(statement: Sql): Promise<Row[]>;
}

const TRANSACTION_ATTEMPTS = 5;
const MIGRATION_LOCK = 0x616d626974;

type TypeId = Parameters<typeof types.getTypeParser>[0];

const parseDefault = (oid: TypeId): ((text: string) => unknown) =>
  types.getTypeParser(oid) as (text: string) => unknown;
const parseTimestamp = parseDefault(types.builtins.TIMESTAMPTZ) as (text: string) => Date;

const parsersWith = (own: Partial<Record<number, (text: string) => unknown>>): CustomTypesConfig => ({
  getTypeParser: (oid: TypeId) => own[oid] ?? parseDefault(oid),
});

// A date that became a JavaScript Date would shift with the time zone.
const ENTITY_PARSERS = parsersWith({ [types.builtins.DATE]: String });
const ROW_PARSERS = parsersWith({
  [types.builtins.DATE]: String,
  [types.builtins.INT8]: Number,
  [types.builtins.TIMESTAMPTZ]: (text) => parseTimestamp(text).toISOString(),
});

export function createDataSource(url: string | undefined, schema: Schema): DataSource {
  return new DataSource({
    type: 'postgres',
    url,
    ...schema,
    namingStrategy: new SnakeCaseNaming(),
    installExtensions: false,
    applicationName: 'ambit',
    poolSize: 10,
    connectTimeoutMS: 10_000,
    extra: { types: ENTITY_PARSERS },
  });
}

export class Connection implements Executor {
  readonly inTransaction = false;
  readonly manager: EntityManager;
  private readonly pool: Pool;

  private constructor(
    readonly url: string,
    private readonly dataSource: DataSource,
  ) {
    this.manager = dataSource.manager;
    this.pool = (dataSource.driver as PostgresDriver).master as Pool;
  }

  static async open(url: string, schema: Schema): Promise<Connection> {
    return new Connection(url, await createDataSource(url, schema).initialize());
  }

  close(): Promise<void> {
    return this.dataSource.destroy();
  }

  /** Returns the names of the migrations that it ran. Servers that start together take turns. */
  async migrate(): Promise<string[]> {
    return this.transaction(async (executor) => {
      await executor.rows(sql`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      await migrateJobQueue(this.url);
      const migrator = new MigrationExecutor(this.dataSource, executor.manager.queryRunner);
      return (await migrator.executePendingMigrations()).map((migration) => migration.name);
    });
  }

  rows<Row>(statement: Sql): Promise<Row[]> {
    return this.run(this.pool, statement);
  }

  /** `work` runs again after a deadlock, so it must have no effect outside the database. */
  async transaction<T>(work: (executor: Executor) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt(work);
      } catch (error) {
        if (attempt === TRANSACTION_ATTEMPTS || !isTransient(error)) throw error;
        await sleep(Math.random() * 20 * attempt);
      }
    }
  }

  private async attempt<T>(work: (executor: Executor) => Promise<T>): Promise<T> {
    const runner = this.dataSource.createQueryRunner();
    try {
      const client = (await runner.connect()) as PoolClient;
      // Checks made after taking a lock must see what its last holder wrote.
      await runner.startTransaction('READ COMMITTED');
      const result = await work({
        manager: runner.manager,
        inTransaction: true,
        rows: (statement) => this.run(client, statement),
      });
      await runner.commitTransaction();
      return result;
    } catch (error) {
      // If the connection is gone, so is the transaction; the first error is the one to report.
      if (runner.isTransactionActive) await runner.rollbackTransaction().catch(() => undefined);
      throw error;
    } finally {
      await runner.release();
    }
  }

  private async run<Row>(client: Pool | PoolClient, statement: Sql): Promise<Row[]> {
    const result = await client.query({ ...statement.compile(), types: ROW_PARSERS });
    return result.rows as Row[];
  }
}
