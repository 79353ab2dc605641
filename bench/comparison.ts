import { deepStrictEqual, ok } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withCleanUp } from '../src/cli/lifetime';
import { afresh, type Cases, type Dataset, query } from './cases';
import { ask, type Call, compete, type Contender, type Schedule, type Summary, warmUp } from './load';
import { installPeer } from './peer/install';
import { PEER_REQUESTS } from './peer/requests';
import { startAmbit, startFloor, startPeer } from './servers';
import { type Case, QUERIES, type WorkloadName } from './workloads';

const CHECKED_CASES = 10;

type Side = 'ambit' | 'peer' | 'floor';
type Row = Partial<Record<string, unknown>>;

export interface Comparison extends Record<Side, number> {
  readonly name: WorkloadName;
  readonly details: Record<Side, Summary>;
}

function callOf(side: Side, name: WorkloadName, testCase: Case, index: number): Call {
  const { token, variables } = testCase;
  if (side === 'floor') return { token, body: { name, index, city: variables.city } };
  if (side === 'ambit') return { token, body: { query: QUERIES[name], variables } };
  return {
    token,
    body: { query: PEER_REQUESTS[name].query, variables: PEER_REQUESTS[name].variables(testCase) },
  };
}

export function contender(side: Side, url: string, name: WorkloadName, cases: readonly Case[]): Contender {
  const next = (): Call => {
    const index = Math.floor(Math.random() * cases.length);
    return callOf(side, name, afresh(cases[index] as Case), index);
  };
  return { url, next };
}

/** Every object with an id in an answer, outermost first. */
function entitiesIn(value: unknown): Row[] {
  if (typeof value !== 'object' || value === null) return [];
  return [...('id' in value ? [value] : []), ...Object.values(value).flatMap(entitiesIn)];
}

/** A page's creators come as columns of its rows. */
function creatorIn(rows: readonly Row[], id: unknown): Row | undefined {
  const row = rows.find(({ createdById }) => createdById === id);
  return row && { id, firstName: row.creator_firstName, lastName: row.creator_lastName };
}

/** The floor returns each statement's rows as they are, so it must hold Ambit's values, and its pages in Ambit's order. */
function checkFloor(answer: Partial<Record<string, Row>>, results: (Row[] | null)[]): void {
  const rows = results.flatMap((result) => result ?? []);
  const [root] = Object.values(answer);
  if (root?.totalCount !== undefined) {
    deepStrictEqual(rows.at(-1)?.total, root.totalCount);
    return;
  }

  const entities = entitiesIn(answer);
  ok(entities.length > 0, 'Expected an answer with rows');
  for (const entity of entities) {
    const row = rows.findLast(({ id }) => id === entity.id) ?? creatorIn(rows, entity.id);
    for (const [key, value] of Object.entries(entity))
      if (typeof value === 'string') deepStrictEqual(row?.[key], value);
  }
  if (Array.isArray(root?.nodes))
    deepStrictEqual(
      results
        .at(-1)
        ?.slice(0, 50)
        .map(({ id }) => id),
      (root.nodes as Row[]).map(({ id }) => id),
    );
}

async function checkAgreement(
  dataset: Dataset,
  urls: Record<Side, string>,
  name: WorkloadName,
  cases: readonly Case[],
): Promise<void> {
  for (const [index, drawn] of cases.slice(0, CHECKED_CASES).entries()) {
    const askOf = async <Data>(side: Side): Promise<Data> => {
      const testCase = afresh(drawn);
      const answer = await ask<Data>(urls[side], callOf(side, name, testCase, index));
      const { id, city } = testCase.variables;
      if (!city) return answer;
      // Each side writes a value of its own, so one that changed nothing cannot pass on another's write.
      const stored = await query(dataset, 'SELECT city FROM records WHERE organization_id = $1 AND id = $2', [
        dataset.organization.id,
        id,
      ]);
      deepStrictEqual(stored, [{ city }]);
      return JSON.parse(JSON.stringify(answer).replaceAll(`"${city}"`, '"as sent"')) as Data;
    };
    const answer = await askOf<Record<string, Row>>('ambit');
    deepStrictEqual(PEER_REQUESTS[name].shape(await askOf('peer')), answer);
    checkFloor(answer, await askOf('floor'));
    if (name === 'page-own')
      deepStrictEqual(
        PEER_REQUESTS['page-all'].shape(await ask(urls.peer, callOf('peer', 'page-all', drawn, index))),
        answer,
      );
  }
}

export function compareServers(
  dataset: Dataset,
  cases: Cases,
  { names, schedule, folder }: { names: readonly WorkloadName[]; schedule: Schedule; folder: string },
  report: (step: string) => void,
): Promise<{ workloads: Comparison[]; ambitMegabytes: number; peerOwnByPolicy: Summary }> {
  return withCleanUp(async (cleanUp) => {
    const casesFile = join(folder, 'cases.json');
    writeFileSync(casesFile, JSON.stringify(cases));
    await installPeer(dataset);
    report('starting the three servers');
    const ambit = await startAmbit(cleanUp, dataset.url);
    const urls = {
      ambit: ambit.url,
      peer: (await startPeer(cleanUp, dataset.url)).url,
      floor: (await startFloor(cleanUp, dataset.url, casesFile)).url,
    };

    report('checking that they return the same rows');
    for (const name of names) await checkAgreement(dataset, urls, name, cases[name]);

    report('warming up');
    for (const side of ['ambit', 'peer', 'floor'] as const)
      await warmUp(contender(side, urls[side], 'page-all', cases['page-all']));

    const workloads: Comparison[] = [];
    let ambitMegabytes = 0;
    for (const name of names) {
      const of = (side: Side): Contender => contender(side, urls[side], name, cases[name]);
      const details = await compete({ ambit: of('ambit'), peer: of('peer'), floor: of('floor') }, schedule);
      const rates = {
        ambit: details.ambit.perSecond,
        peer: details.peer.perSecond,
        floor: details.floor.perSecond,
      };
      workloads.push({ name, ...rates, details });
      ambitMegabytes = Math.max(ambitMegabytes, ambit.residentMegabytes());
      report(`${name}: ${JSON.stringify(rates)} requests/s`);
    }

    // The peer's page-own asks a view made for it. This is the query that its other pages use.
    const byPolicy = contender('peer', urls.peer, 'page-all', cases['page-own']);
    const { peerOwnByPolicy } = await compete({ peerOwnByPolicy: byPolicy }, schedule);
    return { workloads, ambitMegabytes, peerOwnByPolicy };
  });
}
