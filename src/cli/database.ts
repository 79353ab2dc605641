import { existsSync } from 'node:fs';
import { migrations } from '../../migrations';
import { quoted } from '../access/text';
import { Connection } from '../database/connection';
import type { Schema } from '../database/data-source';
import { dataDirectoryAt } from '../database/embedded/data-directory';
import { findRunningPostgres, startEmbeddedPostgres } from '../database/embedded/postmaster';
import { Gatehouse } from '../database/gatehouse';
import { OperatorError } from '../database/operator-error';
import { features } from '../features';
import { catalog } from '../features/records/modules';
import { type CleanUp, stopRequested, withCleanUp } from './lifetime';
import type { Settings } from './settings';

const INTERRUPTED = 130;

export const databaseSchema: Schema = {
  entities: features.flatMap((feature) => feature.entities ?? []),
  migrations,
};

/** The operator's PostgreSQL, or else the embedded one, which is started. `cleanUp` is told how to undo each step. */
async function provideDatabase({ databaseUrl, dataDir }: Settings, cleanUp: CleanUp): Promise<string> {
  if (databaseUrl) return databaseUrl;
  const embedded = await startEmbeddedPostgres(dataDir);
  cleanUp(() => embedded.stop());
  return embedded.url;
}

export async function openDatabase(settings: Settings, cleanUp: CleanUp): Promise<Connection> {
  const connection = await Connection.open(
    await provideDatabase(settings, cleanUp),
    databaseSchema,
    settings.statementSeconds,
  );
  cleanUp(() => connection.close());
  return connection;
}

/** For a command that works beside a running server or without one. */
export function withConnection<T>(
  settings: Settings,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  return withCleanUp(async (cleanUp) => {
    const interrupted = stopRequested();
    const databaseUrl = settings.databaseUrl ?? (await findRunningPostgres(settings.dataDir));
    const connection = await openDatabase({ ...settings, databaseUrl }, cleanUp);
    // Dying of the signal would skip the exit handlers, one of which stops the embedded PostgreSQL.
    void interrupted.then(() => process.exit(INTERRUPTED));
    return work(connection);
  });
}

export const withGatehouse = <T>(
  settings: Settings,
  work: (gatehouse: Gatehouse) => Promise<T>,
): Promise<T> =>
  withConnection(settings, async (connection) => {
    await connection.migrate();
    return work(new Gatehouse(connection, catalog));
  });

/** A command that needs data must not leave a new, empty database in whichever folder it was run from. */
export function requireData({ databaseUrl, dataDir }: Settings): void {
  if (databaseUrl ?? existsSync(dataDirectoryAt(dataDir).cluster)) return;
  throw new OperatorError(`There is no database in ${dataDir}. Set AMBIT_DATA_DIR or DATABASE_URL.`);
}

export async function migrate(settings: Settings): Promise<void> {
  const names = await withConnection(settings, (connection) => connection.migrate());
  console.log(
    names.length === 0 ? 'The database is up to date.' : names.map((name) => `Migrated: ${name}`).join('\n'),
  );
}

export async function findOrganization(gatehouse: Gatehouse, slug: string | undefined): Promise<string> {
  const [id, another] = await gatehouse.organizationIds(slug);
  if (!id)
    throw new OperatorError(
      slug ? `No organization has the slug ${quoted(slug)}.` : 'This database has no organization yet.',
    );
  if (another)
    throw new OperatorError('This database has several organizations. Name one with --organization <slug>.');
  return id;
}
