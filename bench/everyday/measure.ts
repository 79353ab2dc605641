import { deepStrictEqual } from 'node:assert';
import { query } from '../cases';
import { type Call, ask, median, millisecondsOf } from '../load';
import { type Company, type Reach, REACHES } from './company';
import { type EverydayRequest, REQUESTS, type Subject } from './requests';

const CALLERS = 7;

export interface Caller {
  readonly token: string;
  readonly subject: Subject;
}

export type Callers = Record<Reach, Caller[]>;

/** Median milliseconds, by request and reach. */
export type Timings = Record<string, Record<Reach, number>>;

/** A contact within the user's reach, a different one for each `n`. */
const SUBJECT = `
  WITH RECURSIVE below AS (
    SELECT r.id FROM roles r JOIN users u ON u.role_id = r.parent_id WHERE u.id = $2
    UNION SELECT r.id FROM roles r JOIN below ON r.parent_id = below.id),
  assignee AS (
    SELECT id FROM users u WHERE organization_id = $1 AND (id = $2 OR role_id IN (TABLE below))
      AND EXISTS (SELECT FROM record_owners WHERE organization_id = $1 AND user_id = u.id) ORDER BY md5(id::text || $3::integer) LIMIT 1)
  SELECT r.email, r.custom ->> 'taxId' AS "taxId", split_part(r.company_name, ' ', 1) AS "rareWord", o.user_id AS "assigneeId",
    r.status_id AS "contactStatusId",
    (SELECT id FROM statuses WHERE organization_id = $1 AND module = 'DEALS' AND position = $3::integer % 4) AS "dealStatusId"
  FROM record_owners o JOIN records r ON r.organization_id = $1 AND r.id = o.record_id
  WHERE o.organization_id = $1 AND o.user_id = (TABLE assignee) AND o.module = 'CONTACTS' AND NOT o.archived AND r.custom ? 'taxId'
  ORDER BY o.created_at OFFSET $3::integer LIMIT 1`;

/** Callers of each reach, spread evenly over its users, so busy and idle salespeople are among them. */
export async function drawCallers(url: string, { id, users }: Company): Promise<Callers> {
  const callers: Callers = { own: [], team: [], region: [], all: [] };
  for (const reach of REACHES) {
    const candidates = users.filter((user) => user.reach === reach);
    for (let n = 0; n < CALLERS; n++) {
      const user = candidates[Math.floor((n * candidates.length) / CALLERS)];
      const [subject] = await query<Subject>({ url }, SUBJECT, [id, user?.id, n]);
      if (!user || !subject) throw new Error(`Expected a caller with records for the reach ${reach}`);
      callers[reach].push({ token: user.token, subject });
    }
  }
  return callers;
}

/** Who is asked, at which server, and in whose words. */
export interface Side {
  readonly url: string;
  readonly callers: Callers;
  readonly asks: 'query' | 'peer';
}

const callOf = (request: EverydayRequest, { asks }: Side, { token, subject }: Caller): Call => ({
  token,
  body: { query: request[asks], variables: request.variables?.(subject) },
});

/**
 * One request at a time, the sides taking turns. Each is sent once before it is timed, so its data is warm, and sides
 * that have the same callers must give the same answers.
 */
export async function timeRequests<Name extends string>(
  sides: Record<Name, Side>,
  requests = REQUESTS,
): Promise<Record<Name, Timings>> {
  const entries: { name: string; side: Side; timings: Timings }[] = Object.entries<Side>(sides).map(
    ([name, side]) => ({ name, side, timings: {} }),
  );
  for (const [name, request] of Object.entries(requests)) {
    for (const reach of REACHES) {
      const answers = new Map<Caller, unknown>();
      for (const { side, timings } of entries) {
        const send = (caller: Caller): Promise<{ answer?: unknown }> =>
          ask(side.url, callOf(request, side, caller));
        for (const caller of side.callers[reach]) {
          const data = await send(caller);
          const answer = data.answer ?? data;
          deepStrictEqual({ name, reach, answer }, { name, reach, answer: answers.get(caller) ?? answer });
          answers.set(caller, answer);
        }
        const times = [];
        for (const caller of side.callers[reach]) times.push(await millisecondsOf(() => send(caller)));
        (timings[name] ??= { own: 0, team: 0, region: 0, all: 0 })[reach] = median(times);
      }
    }
  }
  return Object.fromEntries(entries.map(({ name, timings }) => [name, timings])) as Record<Name, Timings>;
}
