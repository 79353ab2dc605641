import { ok, strictEqual } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dataset } from './cases';
import { anyOf, ask, median, millisecondsOf, percentile, post } from './load';
import { QUERIES } from './workloads';

const SCANNERS = 30;
const SCANNING_SECONDS = 40;
const IMPORTED_ROWS = 200_000;

/** The search index cannot look one letter up, and this one occurs nowhere, so every record is read. */
const SCAN = JSON.stringify({ query: '{ search(text: "q") { nodes { id } } }' });

export interface Latency {
  readonly requests: number;
  readonly p50Ms: number;
  readonly p99Ms: number;
  readonly longestMs: number;
}

const latencyOf = (times: readonly number[]): Latency => ({
  requests: times.length,
  p50Ms: median(times),
  p99Ms: percentile(times, 0.99),
  longestMs: Math.round(Math.max(...times)),
});

/** Signs a new organization up, with 100 contacts, and returns its administrator's token. */
export async function smallOrganization(url: string): Promise<string> {
  const input = {
    organizationName: 'Neighbour',
    slug: randomUUID(),
    firstName: 'Bench',
    lastName: 'Founder',
    email: 'founder@bench.example',
    password: randomUUID(),
  };
  const query = 'mutation ($input: SignUpInput!) { signUp(input: $input) { token } }';
  const { signUp } = await ask<{ signUp: { token: string } }>(url, {
    token: '',
    body: { query, variables: { input } },
  });
  strictEqual((await post(`${url}/import/contacts`, signUp.token, contactsFile(100))).status, 200);
  return signUp.token;
}

const contactsFile = (rows: number): string =>
  `name,email,phone,companyName,city\n${Array.from(
    { length: rows },
    (_, n) => `Person ${n},person${n}@example.com,+48 600 ${n},Company ${n % 5000},Łódź`,
  ).join('\n')}`;

/** One request after another, a tenth of a second apart, until `end` settles. */
async function timeUntil(
  end: Promise<unknown>,
  request: (turn: number) => Promise<unknown>,
): Promise<Latency> {
  const state = { ended: false };
  const ending = end.finally(() => (state.ended = true));
  const times: number[] = [];
  const measure = async (): Promise<void> => {
    while (!state.ended) {
      times.push(await millisecondsOf(() => request(times.length)));
      await sleep(100);
    }
  };
  await Promise.all([ending, measure()]);
  return latencyOf(times);
}

export interface Neighbourhood {
  readonly alone: Latency;
  readonly beside: Latency;
  readonly scans: { answered: number; rateLimited: number };
}

/** A small organization's plain list, alone and beside a large one's scans. An error in it, or an internal one in them, fails the run. */
export async function measureNeighbour(url: string, { organization }: Dataset): Promise<Neighbourhood> {
  const list = { token: await smallOrganization(url), body: { query: QUERIES['page-all'] } };
  const alone = await timeUntil(sleep(5000), () => ask(url, list));

  const scans = { answered: 0, rateLimited: 0 };
  const end = performance.now() + SCANNING_SECONDS * 1000;
  const scan = async ({ token }: { token: string }): Promise<void> => {
    while (performance.now() < end) {
      const answer = (await post(`${url}/graphql`, token, SCAN)).answer.toString();
      ok(!answer.includes('"errors"') || answer.includes('RATE_LIMITED'), answer);
      scans[answer.includes('"errors"') ? 'rateLimited' : 'answered']++;
    }
  };
  const wide = organization.users.filter(({ tier }) => tier === 'all' || tier === 'department');
  const scanning = Promise.all(wide.slice(0, SCANNERS).map(scan));
  return { alone, beside: await timeUntil(scanning, () => ask(url, list)), scans };
}

export interface Revocations {
  readonly importSeconds: number;
  readonly deactivate: Latency;
  readonly lowerRole: Latency;
}

/** Takes rights away, and gives them back, for as long as an import runs. It adds to the data, so it comes last. */
export async function measureRevocation(url: string, { organization }: Dataset): Promise<Revocations> {
  const { adminToken: token, users } = organization;
  const { id, roleId } = anyOf(users.filter(({ tier }) => tier === 'team'));
  const change = (query: string): Promise<unknown> => ask(url, { token, body: { query } });

  const file = contactsFile(IMPORTED_ROWS);
  const importing = millisecondsOf(async () => {
    const { answer } = await post(`${url}/import/contacts`, token, file);
    strictEqual((JSON.parse(answer.toString()) as { created?: number }).created, IMPORTED_ROWS);
  });
  const [deactivate, lowerRole] = await Promise.all([
    timeUntil(importing, (turn) =>
      change(`mutation { updateUser(id: "${id}", input: { active: ${String(turn % 2 === 1)} }) { id } }`),
    ),
    timeUntil(importing, (turn) =>
      change(`mutation { updateRole(id: "${roleId}", input: {
        permissions: [{ module: CONTACTS, read: ${turn % 2 === 1 ? 'ROLE' : 'OWNER'} }] }) { id } }`),
    ),
  ]);
  return { importSeconds: Math.round((await importing) / 1000), deactivate, lowerRole };
}
