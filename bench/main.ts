import 'reflect-metadata';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { stopRequested, withCleanUp } from '../src/cli/lifetime';
import { startEmbeddedPostgres } from '../src/postgres/embedded/postmaster';
import { drawCases, query } from './cases';
import { compareServers } from './comparison';
import { measureGrowth } from './growth';
import type { Schedule } from './load';
import { measureNeighbour, measureRevocation } from './neighbours';
import { measureScaling, type Stage } from './scaling';
import { seed } from './seed';
import { startAmbit } from './servers';
import { comparisonTable, growthTable, neighbourTables, scalingTables } from './tables';
import { WORKLOADS } from './workloads';

const SCHEDULE: Schedule = { rounds: 3, seconds: 2, warmUpSeconds: 1.5, connections: 8 };

const report = (step: string): void => console.error(`${process.uptime().toFixed(0).padStart(4)} s  ${step}`);

async function prepare(serverUrl: string, name: string, contacts: number): Promise<Stage> {
  await query({ url: serverUrl }, `CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  const organization = await seed(url, contacts, (step) =>
    report(`seeding ${contacts.toLocaleString('en')}: ${step}`),
  );
  return { url, organization, cases: await drawCases({ url, organization }) };
}

async function run(url: string, folder: string, jsonFile: string | undefined): Promise<void> {
  const [small, large] = await Promise.all([
    prepare(url, 'small', 100_000),
    prepare(url, 'large', 1_000_000),
  ]);
  const comparison = await compareServers(
    large,
    large.cases,
    { names: WORKLOADS, schedule: SCHEDULE, folder },
    report,
  );
  const scaling = await measureScaling({ small, large }, SCHEDULE, report);

  const hardships = await withCleanUp(async (cleanUp) => {
    // With the rates on, so many sign-ins and sign-ups would be refused.
    const { url: ambit } = await startAmbit(cleanUp, large.url, '0');
    report('a neighbour beside scans');
    const neighbourhood = await measureNeighbour(ambit, large);
    report('long texts');
    const growth = await measureGrowth((await startAmbit(cleanUp, small.url, '0')).url);
    report('taking rights away during an import');
    return { neighbourhood, growth, revocations: await measureRevocation(ambit, large) };
  });

  const [postgres] = await query<{ server_version: string }>({ url }, 'SHOW server_version');
  const machine = {
    cpu: cpus()[0]?.model,
    cores: cpus().length,
    gibibytes: Math.round(totalmem() / 2 ** 30),
    node: process.version,
    postgres: postgres?.server_version,
  };
  console.log(
    `\n${comparisonTable(comparison.workloads)}\n\nAmbit's resident memory: at most ${comparison.ambitMegabytes} MB`,
  );
  console.log(`The peer's page-own by its policy alone: ${comparison.peerOwnByPolicy.perSecond} requests/s`);
  console.log(
    `\n${scalingTables(scaling)}\n\n${neighbourTables(hardships.neighbourhood, hardships.revocations)}`,
  );
  console.log(`\n${growthTable(hardships.growth)}\n\n${JSON.stringify(machine)}`);
  if (jsonFile)
    writeFileSync(
      jsonFile,
      JSON.stringify({ ...comparison, scaling, ...hardships, schedule: SCHEDULE, machine }, null, 2),
    );
  report('done');
}

const { json } = parseArgs({ options: { json: { type: 'string' } } }).values;

withCleanUp(async (cleanUp) => {
  const folder = mkdtempSync(join(tmpdir(), 'ambit-bench-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  const postgres = await startEmbeddedPostgres(folder);
  cleanUp(() => postgres.stop());
  const interrupted = stopRequested().then(() => Promise.reject(new Error('Interrupted')));
  await Promise.race([
    run(postgres.url, folder, json && resolve(process.env.INIT_CWD ?? '', json)),
    interrupted,
  ]);
}).catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
