import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../src/postgres/embedded/postmaster';
import { createDatabase, dropDatabases } from './postgres';
import { startServer } from './process';

async function providePostgres() {
  if (process.env.DATABASE_URL) return { url: process.env.DATABASE_URL, stop: dropDatabases };
  const folder = await mkdtemp(join(tmpdir(), 'ambit-test-'));
  const postgres = await startEmbeddedPostgres(folder);
  return {
    url: postgres.url,
    stop: async () => {
      await postgres.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

/** One PostgreSQL and one server, the production build, serve every test that needs no settings of its own. */
export default async function globalSetup() {
  const postgres = await providePostgres();
  process.env.TEST_POSTGRES_URL = postgres.url;
  process.env.TEST_DATABASE_PREFIX = `ambit_test_${randomBytes(4).toString('hex')}`;
  try {
    process.env.TEST_DATABASE_URL = await createDatabase();
    const server = await startServer({ DATABASE_URL: process.env.TEST_DATABASE_URL });
    process.env.TEST_SERVER_URL = server.url;
    globalThis.testServices = { server, postgres };
  } catch (error) {
    await postgres.stop();
    throw error;
  }
}
