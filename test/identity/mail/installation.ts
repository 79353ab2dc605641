import { Client as Database } from 'pg';
import { Client } from '../../support/client';
import { eventually } from '../../support/eventually';
import { CREATE_USER } from '../../support/organization';
import { createDatabase } from '../../support/postgres';
import { startServer } from '../../support/process';
import { userInput } from '../operations';

export const REQUEST_RESET = `mutation ($slug: String!, $email: String!) {
  requestPasswordReset(organizationSlug: $slug, email: $email)
}`;
export const SET_PASSWORD = `mutation ($token: String!, $password: String!) {
  setPassword(token: $token, password: $password) { token user { id } }
}`;

export const tokenIn = (text: string) => /#token=(ambit_link_[^\s"]+)/.exec(text)[1];

/** Creates a user without a password, and returns their `id` and `email`. */
export async function invite(organization, overrides = {}) {
  const input = userInput(organization, { password: undefined, ...overrides });
  const { id } = await organization.admin.get(CREATE_USER, { input });
  return { id, email: input.email };
}

/** A server with a database of its own, so that its job queue holds only what the test caused. */
export class Installation {
  static async start(settings = {}) {
    const installation = new Installation();
    const url = await createDatabase();
    installation.settings = { DATABASE_URL: url, ...settings };
    installation.database = new Database({ connectionString: url });
    await installation.database.connect();
    await installation.startServer();
    return installation;
  }

  async startServer() {
    this.server = await startServer(this.settings);
    this.visitor = new Client(undefined, this.server.url);
  }

  async stop() {
    await this.server.stop();
    await this.database.end();
  }

  async sql(text: string, values = []) {
    return (await this.database.query(text, values)).rows;
  }

  jobs() {
    return this.sql("SELECT attempts, locked_at FROM graphile_worker.jobs WHERE task_identifier <> 'sweep'");
  }

  /** Resolves once all mail that will ever be sent has been. */
  settled() {
    return eventually(async () => expect(await this.jobs()).toEqual([]));
  }

  /** Resolves once this many jobs have failed and wait for another attempt. */
  failed(count: number) {
    return eventually(async () =>
      expect((await this.jobs()).filter((job) => job.attempts > 0 && !job.locked_at)).toHaveLength(count),
    );
  }

  /** Stands for the time after which the lock of a job lapses, unless its server renews it. */
  ageLocks() {
    return this.sql(
      ['_private_jobs', '_private_job_queues']
        .map((table) => `UPDATE graphile_worker.${table} SET locked_at = locked_at - interval '30 seconds'`)
        .join(';'),
    );
  }

  /** Skips the pause before the next attempt. */
  async retryNow() {
    await this.sql('UPDATE graphile_worker._private_jobs SET run_at = now()');
    await this.sql(`SELECT pg_notify('jobs:insert', '{"count":10}')`);
    await this.settled();
  }

  /** Every row of the database as text, the job queue included. */
  async dump() {
    const tables = await this.sql(`SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
      WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`);
    const selects = tables.map(({ name }) => `SELECT '${name} ' || t::text AS row FROM ${name} t`);
    return (await this.sql(selects.join(' UNION ALL '))).map(({ row }) => row).join('\n');
  }
}
