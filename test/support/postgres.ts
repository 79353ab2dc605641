import { randomBytes } from 'node:crypto';
import { Client } from 'pg';

/** Runs one statement on a connection of its own, by default in the shared server's database. */
export async function runSql(text: string, values = [], url = process.env.TEST_DATABASE_URL) {
  const client = new Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on the PostgreSQL of this test run. The run drops it when it ends. */
export async function createDatabase() {
  const name = `${process.env.TEST_DATABASE_PREFIX}_${randomBytes(4).toString('hex')}`;
  await runSql(
    `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`,
    [],
    process.env.TEST_POSTGRES_URL,
  );
  // Thousands of small commits need not each wait for the disk. The crash tests have databases of their own.
  await runSql(`ALTER DATABASE ${name} SET synchronous_commit = off`, [], process.env.TEST_POSTGRES_URL);
  const url = new URL(process.env.TEST_POSTGRES_URL);
  url.pathname = name;
  return url.href;
}

export async function dropDatabases() {
  const { TEST_POSTGRES_URL: url, TEST_DATABASE_PREFIX: prefix } = process.env;
  const databases = await runSql(
    'SELECT datname FROM pg_database WHERE starts_with(datname, $1)',
    [prefix],
    url,
  );
  for (const { datname } of databases) await runSql(`DROP DATABASE ${datname} WITH (FORCE)`, [], url);
}
