import { integer, prepared, type Sql, sql } from '../../../postgres/sql';
import { fetchTotal } from '../../paging/listing';
import { opaqueReachOf } from '../reading/reach';
import { conditionsIn, partsOf } from '../reading/record-filter';
import { moduleIn, ownersWithin } from '../reading/scope-sql';
import { archivedIn } from './lookups';
import { isListed, isUnfiltered, type RecordList } from './record-list';
import { lastResortOf, smallestOf, sourcesOf } from './sources';

/** What `record_sums` knows of its records, by the names of a filter. */
const SUMMED = new Set(['and', 'or', 'not', 'statusId', 'assigneeId', 'createdById', 'currency']);

/** Where owners are paired at random, there are nearly as many sums as records. */
const MOST_SUMS = 20_000;

/** Their keys are hashes, so those below this one are a sample that tells how many there are. */
const SAMPLE = { below: '01000000-0000-0000-0000-000000000000', oneIn: 256 };

/** The largest source that is gathered, alone and where the search index is the alternative. */
const MOST_GATHERED = { alone: 30_000, besideText: 3000 };

/** All records of a list, as rows `r`. A row of sums stands for `r.records` of them. */
export interface Matches {
  readonly from: Sql;
  readonly areSums: boolean;
}

/** The list from `record_sums`, if its filter asks for nothing else and those are few. */
export async function summedMatches(list: RecordList): Promise<Matches | undefined> {
  const { reader, modules, filter, searched } = list;
  if (
    searched !== undefined ||
    !partsOf(filter)
      .flatMap(conditionsIn)
      .every((name) => SUMMED.has(name))
  )
    return undefined;
  const sums = sql`record_sums s WHERE s.organization_id = ${reader.organizationId} AND ${moduleIn('s', modules)}`;
  const beyond = await reader.executor.rows(
    prepared(sql`
      SELECT FROM ${sums} AND s.group_key < ${SAMPLE.below}::uuid
      ORDER BY s.group_key OFFSET ${integer(Math.floor(MOST_SUMS / SAMPLE.oneIn))} LIMIT 1`),
  );
  if (beyond.length > 0) return undefined;
  const from = sql`(SELECT *, CASE WHEN s.archived THEN TRUE END AS archived_at FROM ${sums}) AS r WHERE ${isListed(list)}`;
  return { from, areSums: true };
}

export async function gatheredMatches(list: RecordList): Promise<Matches> {
  const sources = sourcesOf(list);
  const countable = sources.filter(({ kind }) => kind !== 'text');
  const most = countable.length < sources.length ? MOST_GATHERED.besideText : MOST_GATHERED.alone;
  const records = (await smallestOf(list, countable, most))?.records ?? lastResortOf(sources);
  return { from: sql`(${records}) AS r WHERE ${isListed(list)}`, areSums: false };
}

/** From the index alone. A record is counted at its creator if they are in reach, or else once among its assignees. */
function countByOwners(list: RecordList): Sql | undefined {
  const { reader, modules, archived } = list;
  const scope = modules[0] && isUnfiltered(list) && reader.actor.scope(modules[0].key, 'read');
  if (!scope || scope.kind !== 'owners') return undefined;
  const reach = opaqueReachOf(scope);
  return prepared(sql`
    SELECT count(*) FILTER (WHERE o.user_id = o.created_by_id)
      + count(DISTINCT o.record_id) FILTER (WHERE o.user_id <> o.created_by_id AND o.created_by_id NOT IN (SELECT unnest(${reach}))) AS total
    FROM record_owners o WHERE ${ownersWithin(reader, modules, reach)} AND ${archivedIn(archived)}`);
}

const countOf = ({ from, areSums }: Matches): Sql =>
  sql`SELECT ${areSums ? sql`sum(r.records)` : sql`count(*)`} AS total FROM ${from}`;

export async function countMatches(list: RecordList): Promise<number> {
  const summed = await summedMatches(list);
  const statement = summed ? countOf(summed) : (countByOwners(list) ?? countOf(await gatheredMatches(list)));
  return fetchTotal(list.reader, statement);
}
