import { DataSource, type DataSourceOptions, type MigrationInterface } from 'typeorm';
import { SnakeCaseNaming } from './naming';
import { probe } from './probe';
import { ENTITY_PARSERS } from './row-parsers';

export interface Schema extends Pick<DataSourceOptions, 'entities'> {
  /** Oldest first. */
  readonly migrations: (new () => MigrationInterface)[];
}

export const POOL_SIZE = 10;
const CONNECTION_LIFETIME_SECONDS = 600;

export function createDataSource(url: string | undefined, schema: Schema, pool: object = {}): DataSource {
  return new DataSource({
    type: 'postgres',
    url,
    ...schema,
    namingStrategy: new SnakeCaseNaming(),
    installExtensions: false,
    applicationName: 'ambit',
    poolSize: POOL_SIZE,
    connectTimeoutMS: 5000,
    extra: {
      types: ENTITY_PARSERS,
      keepAlive: true,
      idleTimeoutMillis: 60_000,
      maxLifetimeSeconds: CONNECTION_LIFETIME_SECONDS,
      ...pool,
    },
  });
}

export async function openDataSource(
  url: string,
  schema: Schema,
  statementSeconds: number,
): Promise<{ dataSource: DataSource; pooled: boolean }> {
  const { pooled } = await probe(url);
  // Compiling a plan with JIT takes longer than running any of Ambit's statements.
  const options = pooled
    ? undefined
    : `-c jit=off -c TimeZone=UTC -c DateStyle=ISO -c statement_timeout=${statementSeconds}s`;
  return { dataSource: await createDataSource(url, schema, { options }).initialize(), pooled };
}
