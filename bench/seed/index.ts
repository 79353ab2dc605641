import { found } from '../../src/access/refusal';
import { databaseSchema } from '../../src/cli/database';
import { catalog } from '../../src/features/catalog/modules';
import { Connection, type Executor } from '../../src/postgres/pool/connection';
import { raw, sql } from '../../src/postgres/sql';
import { Gatehouse } from '../../src/store/gatehouse';
import { type BenchOrganization, seedOrganization, signUp } from './organization';
import { insertContacts, insertOwnersAndActivities } from './records';

const SMALL_ORGANIZATIONS = 200;
const CONTACTS_IN_EACH = 100;
const CHUNK = 100_000;

/** Fills an empty database. Records go in by SQL, with the indexes built afterwards, as a restore would do it. */
export async function seed(
  url: string,
  contacts: number,
  report: (step: string) => void,
): Promise<BenchOrganization> {
  const connection = await Connection.open(url, databaseSchema);
  const bulk = <T>(work: (executor: Executor) => Promise<T>): Promise<T> =>
    connection.transaction(async (executor) => {
      for (const setting of [
        'session_replication_role = replica',
        "maintenance_work_mem = '512MB'",
        "work_mem = '128MB'",
        'statement_timeout = 0',
      ]) {
        await executor.rows(raw(`SET LOCAL ${setting}`));
      }
      return work(executor);
    });

  try {
    await connection.migrate();
    const gatehouse = new Gatehouse(connection, catalog);
    report('roles and users');
    const organization = await seedOrganization(connection, gatehouse);

    const indexes = await connection.rows<{ name: string; definition: string }>(sql`
      SELECT indexname AS name, indexdef AS definition FROM pg_indexes
      WHERE tablename IN ('records', 'record_owners', 'activities') AND indexname NOT LIKE '%pkey'`);
    for (const { name } of indexes) await connection.rows(raw(`DROP INDEX ${name}`));

    report(`${SMALL_ORGANIZATIONS} small organizations`);
    for (let n = 1; n <= SMALL_ORGANIZATIONS; n++) {
      const founder = found(await gatehouse.authenticate(await signUp(gatehouse, `small-${n}`)), 'founder');
      await insertContacts(connection, founder.organizationId, 1, CONTACTS_IN_EACH);
    }
    for (let done = 0; done < contacts; done += CHUNK) {
      report(`contacts from ${done.toLocaleString('en')}`);
      await bulk(async (executor) => {
        await executor.rows(sql`SELECT setseed(${done / contacts})`);
        await insertContacts(executor, organization.id, done + 1, Math.min(contacts, done + CHUNK));
      });
    }
    report('owners and activities');
    await bulk((executor) => insertOwnersAndActivities(executor, organization.id, contacts));
    for (const { name, definition } of indexes) {
      report(`index ${name}`);
      await bulk((executor) => executor.rows(raw(definition)));
    }
    report('vacuum');
    await connection.rows(sql`VACUUM ANALYZE`);
    await connection.rows(sql`CHECKPOINT`);
    return organization;
  } finally {
    await connection.close();
  }
}
