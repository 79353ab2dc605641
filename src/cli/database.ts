import { migrations } from '../../migrations';
import { Connection, type Schema } from '../database/connection';
import { startEmbeddedPostgres } from '../database/embedded/postmaster';
import { features } from '../features';
import type { CleanUp } from './lifetime';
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
