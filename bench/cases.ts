import { Client } from 'pg';
import { Ordering } from '../src/store/paging/ordering';
import { anyOf } from './load';
import type { BenchOrganization, BenchUser, Tier } from './seed/organization';
import type { Case, WorkloadName } from './workloads';

const CASES = 300;
const BY_NAME = new Ordering([{ property: 'name', type: 'text' }]);

export type Cases = Record<WorkloadName, Case[]>;

export interface Dataset {
  readonly url: string;
  readonly organization: BenchOrganization;
}

interface Owned {
  id: string;
  name: string;
  createdById: string;
}

export async function query<Row>(
  { url }: { url: string },
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows as Row[];
  } finally {
    await client.end();
  }
}

/** Draws each workload's callers, and the records that they ask for, at random. */
export async function drawCases(dataset: Dataset): Promise<Cases> {
  const { id, users } = dataset.organization;
  const callers = (tier: Tier): BenchUser[] => {
    const candidates = users.filter((user) => user.tier === tier);
    return Array.from({ length: CASES }, () => anyOf(candidates));
  };
  const plain = (tier: Tier): Case[] => callers(tier).map(({ token }) => ({ token, variables: {} }));
  const tokens = new Map(users.map((user) => [user.id, user.token]));
  const byCreator = (records: Owned[], variables: (record: Owned) => Case['variables']): Case[] =>
    records.flatMap((record) => {
      const token = tokens.get(record.createdById);
      return token ? { token, variables: variables(record) } : [];
    });

  const OWNED =
    'SELECT r.id, r.name, r.created_by_id AS "createdById" FROM records r WHERE r.organization_id = $1';
  const oneOfEach = (tier: Tier): Promise<Owned[]> =>
    query(
      dataset,
      `${OWNED} AND r.id IN (SELECT (
        SELECT record_id FROM record_owners WHERE organization_id = $1 AND user_id = caller AND created_by_id = caller
        ORDER BY random() LIMIT 1) FROM unnest($2::uuid[]) AS caller)`,
      [id, callers(tier).map((user) => user.id)],
    );
  const busy = await query<Owned>(
    dataset,
    `${OWNED} AND r.id IN (SELECT record_id FROM activities WHERE organization_id = $1 GROUP BY 1 HAVING count(*) >= 20)`,
    [id],
  );
  // Spread over the middle tenth of the list.
  const middle = await query<Owned>(
    dataset,
    `SELECT * FROM (${OWNED} AND module = 'CONTACTS' ORDER BY name, id
      OFFSET (SELECT count(*) * 0.45 FROM records WHERE organization_id = $1)
      LIMIT (SELECT count(*) * 0.1 FROM records WHERE organization_id = $1)) AS middle ORDER BY random() LIMIT ${CASES}`,
    [id],
  );

  return {
    'page-own': plain('own'),
    'page-team': plain('team'),
    'page-department': plain('department'),
    'page-all': plain('all'),
    'page-sorted': callers('team').map(({ token }) => {
      const position = anyOf(middle);
      return { token, position, variables: { after: BY_NAME.cursorOf(position) } };
    }),
    count: plain('team'),
    search: byCreator(await oneOfEach('department'), ({ name }) => ({
      text: name.slice(0, 6).toLowerCase(),
    })),
    detail: byCreator(busy, (record) => ({ id: record.id })),
    update: byCreator(await oneOfEach('own'), (record) => ({ id: record.id, city: 'Recorded city' })),
  };
}

/** An update must really change its field each time. */
export const afresh = (testCase: Case): Case =>
  testCase.variables.city
    ? { ...testCase, variables: { ...testCase.variables, city: `City ${Math.floor(Math.random() * 1e6)}` } }
    : testCase;
