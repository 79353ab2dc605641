import { migrations } from '../../migrations';
import { quoted } from '../access/text';
import { Connection, type Schema } from '../database/connection';
import { findRunningPostgres, startEmbeddedPostgres } from '../database/embedded/postmaster';
import { Gatehouse } from '../database/gatehouse';
import { OperatorError } from '../database/operator-error';
import { features } from '../features';
import { catalog } from '../features/records/modules';
import { type CleanUp, withCleanUp } from './lifetime';
import type { Settings } from './settings';

export const databaseSchema: Schema = {
  entities: features.flatMap((feature) => feature.entities ?? []),
  migrations,
};

/** Connects to the operator's PostgreSQL, or starts the embedded one. `cleanUp` is told how to undo each step. */
export async function openDatabase(settings: Settings, cleanUp: CleanUp): Promise<Connection> {
  let url = settings.databaseUrl;
  if (!url) {
    const embedded = await startEmbeddedPostgres(settings.dataDir);
    cleanUp(() => embedded.stop());
    url = embedded.url;
  }
  const connection = await Connection.open(url, databaseSchema);
  cleanUp(() => connection.close());
  return connection;
}

/** For a command that works beside a running server or without one. */
export function withGatehouse<T>(settings: Settings, work: (gatehouse: Gatehouse) => Promise<T>): Promise<T> {
  return withCleanUp(async (cleanUp) => {
    const databaseUrl = settings.databaseUrl ?? (await findRunningPostgres(settings.dataDir));
    const connection = await openDatabase({ ...settings, databaseUrl }, cleanUp);
    await connection.migrate();
    return work(new Gatehouse(connection, catalog));
  });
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
