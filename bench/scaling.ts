import { withCleanUp } from '../src/cli/lifetime';
import type { Cases, Dataset } from './cases';
import { contender } from './comparison';
import { anyOf, ask, compete, type Schedule, type Summary, warmUp } from './load';
import { type ChangeTimes, timeRoleChanges } from './role-changes';
import type { Seeded } from './seed';
import { startAmbit } from './servers';
import { WORKLOADS } from './workloads';

export type Size = 'small' | 'large';
export type Stage = Dataset & Seeded & { readonly cases: Cases };

export interface Scaling {
  readonly pages: (Record<Size, Summary> & { name: string })[];
  readonly megabytes: Record<Size, number>;
  readonly changesMs: Record<Size, ChangeTimes>;
  /** One request at a time, on the large organization. */
  readonly latencies: Record<'page-own' | 'feed' | 'whoCanAccess', Summary>;
  readonly preview: { seconds: number; rows: number };
}

const FEED =
  '{ activities(first: 50) { nodes { id kind body createdAt author { id firstName lastName } } } }';
const WHO =
  'query ($id: ID!) { whoCanAccess(recordId: $id, right: READ) { totalCount nodes { user { id firstName lastName } decision { reason } } } }';

/** Lowers the top role from ORGANIZATION to OWNER, which caps every role that reads at ROLE. */
const PREVIEW = `query ($id: ID!) {
  previewRoleChange(id: $id, cascade: true, input: { permissions: [{ module: CONTACTS, read: OWNER }] }) {
    impact { totalCount nodes { gained lost } }
  }
}`;

/** Ambit alone: the same work on two sizes, then the answers about access on the large one. */
export function measureScaling(
  { small, large }: Record<Size, Stage>,
  schedule: Schedule,
  report: (step: string) => void,
): Promise<Scaling> {
  return withCleanUp(async (cleanUp) => {
    const servers = {
      small: await startAmbit(cleanUp, small.url),
      large: await startAmbit(cleanUp, large.url),
    };
    const { url } = servers.large;
    const { adminToken: token, roles } = large.organization;

    await warmUp(contender('ambit', servers.small.url, 'page-all', small.cases['page-all']));
    await warmUp(contender('ambit', url, 'page-all', large.cases['page-all']));

    const pages = [];
    for (const name of WORKLOADS.slice(0, 4)) {
      report(`${name} at both sizes`);
      const contenders = {
        small: contender('ambit', servers.small.url, name, small.cases[name]),
        large: contender('ambit', url, name, large.cases[name]),
      };
      pages.push({ name, ...(await compete(contenders, schedule)) });
    }
    const megabytes = { small: servers.small.residentMegabytes(), large: servers.large.residentMegabytes() };

    report('changing roles');
    const changesMs = {
      small: await timeRoleChanges(servers.small.url, small),
      large: await timeRoleChanges(url, large),
    };

    report('the feed and whoCanAccess');
    const contenders = {
      'page-own': contender('ambit', url, 'page-own', large.cases['page-own']),
      feed: { url, next: () => ({ token: anyOf(large.cases['page-own']).token, body: { query: FEED } }) },
      whoCanAccess: {
        url,
        next: () => ({
          token,
          body: { query: WHO, variables: { id: anyOf(large.cases.update).variables.id } },
        }),
      },
    };
    const latencies = await compete(contenders, { ...schedule, seconds: 1, connections: 1 });

    report('previewRoleChange');
    const start = performance.now();
    const { previewRoleChange } = await ask<{ previewRoleChange: { impact: { totalCount: number } } }>(url, {
      token,
      body: { query: PREVIEW, variables: { id: roles[0]?.id } },
    });
    const preview = {
      seconds: Math.round((performance.now() - start) / 100) / 10,
      rows: previewRoleChange.impact.totalCount,
    };
    return { pages, megabytes, changesMs, latencies, preview };
  });
}
