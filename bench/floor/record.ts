import { Client } from 'pg';
import { pino } from 'pino';
import { databaseSchema } from '../../src/cli/database';
import { createServices } from '../../src/cli/services';
import { readSettings } from '../../src/cli/settings';
import { Connection } from '../../src/postgres/pool/connection';
import { createApp } from '../../src/server/app';
import type { Cases } from '../cases';
import { QUERIES, type WorkloadName, WORKLOADS } from '../workloads';

export interface Statement {
  readonly text: string;
  readonly values?: unknown[];
  readonly prepared: boolean;
}

export type Recordings = Map<WorkloadName, Statement[][]>;

type Config = string | { text: string; values?: unknown[]; name?: string };

/** Runs every case once through Ambit and notes its statements, so the floor cannot drift from the product's SQL. */
export async function recordStatements(url: string, cases: Cases): Promise<Recordings> {
  const log = pino({ level: 'error' });
  const settings = readSettings({ AMBIT_RATE_LIMIT: '0' });
  const connection = await Connection.open(url, databaseSchema);
  const app = await createApp(
    createServices(connection, settings, log, () => ''),
    settings,
    log,
  );

  let heard: Statement[] = [];
  const original = Reflect.get(Client.prototype, 'query') as (this: Client, ...args: unknown[]) => unknown;
  Reflect.set(Client.prototype, 'query', function listen(this: Client, config: Config, ...rest: unknown[]) {
    heard.push(
      typeof config === 'string'
        ? { text: config, prepared: false }
        : { text: config.text, values: config.values, prepared: Boolean(config.name) },
    );
    return original.call(this, config, ...rest);
  });

  const recordings: Recordings = new Map();
  for (const name of WORKLOADS) {
    const recorded: Statement[][] = [];
    // The extra first run loads the organization's roles, which a running server has already.
    for (const { token, variables } of [...cases[name].slice(0, 1), ...cases[name]]) {
      heard = [];
      const headers = { authorization: `Bearer ${token}` };
      const { body } = await app.inject({
        method: 'POST',
        url: '/graphql',
        headers,
        payload: { query: QUERIES[name], variables },
      });
      if (body.includes('"errors"')) throw new Error(`Expected ${name} to succeed, received ${body}`);
      recorded.push(heard);
    }
    recordings.set(name, recorded.slice(1));
  }

  Reflect.set(Client.prototype, 'query', original);
  await app.close();
  await connection.close();
  return recordings;
}
