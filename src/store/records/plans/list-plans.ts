import type { OwnersScope } from '../../../access/deciding/scope';
import { and, integer, raw, snakeCase, type Sql, sql } from '../../../postgres/sql';
import { firstOf } from '../../paging/listing';
import type { Ordering } from '../../paging/ordering';
import type { Window } from '../../paging/page';
import type { Reader } from '../../tenancy/reader';
import type { RecordModule } from '../catalog';
import { opaqueReachOf, reachSize } from '../reading/reach';
import {
  archiveCondition,
  type ArchiveState,
  moduleIn,
  ownersWithin,
  scopeCondition,
} from '../reading/scope-sql';
import { expectedWalk, walkBudget, walkOrElse } from './walk';

// Plans for an unfiltered list under a scope of owners, which is what most screens open on. Each is written so that
// the planner has no choice to get wrong, and can therefore be prepared once.

export interface OwnedList {
  readonly reader: Reader;
  readonly module: RecordModule;
  readonly scope: OwnersScope;
  readonly archived: ArchiveState;
  readonly ordering: Ordering;
  readonly columns: Sql;
}

/**
 * The sort keys that `records` has an index for. `perOwner` says that `record_owners` has one too. A step of a walk
 * costs `stepCost` steps through that index: little by creation, since records are stored in that order.
 */
const INDEXED: Partial<Record<string, { perOwner: boolean; stepCost: number }>> = {
  createdAt: { perOwner: true, stepCost: 1 },
  name: { perOwner: true, stepCost: 4 },
  updatedAt: { perOwner: false, stepCost: 1 },
};

/** Past this many rows, a walk costs more than fetching and sorting all that a narrow scope holds. */
const LONGEST_WALK = 10_000;

const ARCHIVE_FLAGS: Record<ArchiveState, string[]> = {
  ACTIVE: ['false'],
  ARCHIVED: ['true'],
  ALL: ['false', 'true'],
};

const archivedIn = (state: ArchiveState): Sql => raw(`o.archived IN (${ARCHIVE_FLAGS[state].join(', ')})`);

export function selectOwnedWindow(list: OwnedList, window: Window): Sql {
  const { reader, scope, ordering } = list;
  const [key] = ordering.keys.length === 2 ? ordering.keys : [];
  const index = INDEXED[key?.property ?? ''];
  if (!key || !index) return sortAllOwned(list, window);

  const fromOwners = index.perOwner
    ? mergeEachOwner(list, raw(`o.${snakeCase(key.property)}`), window)
    : sortAllOwned(list, window);
  const otherwise = index.perOwner ? reachSize(scope) * window.limit : LONGEST_WALK;
  if (expectedWalk(reader, scope, window.limit) * index.stepCost >= otherwise) return fromOwners;
  return firstOf([walkOrElse(walk(list, window), fromOwners, window.limit)], ordering, window.limit);
}

/** Counts from the index alone. A record is counted at its creator if they are in reach, or else once among its assignees. */
export function selectOwnedCount({ reader, module, scope, archived }: OwnedList): Sql {
  const reach = opaqueReachOf(scope);
  return sql`
    SELECT count(*) FILTER (WHERE o.user_id = o.created_by_id)
      + count(DISTINCT o.record_id) FILTER (WHERE o.user_id <> o.created_by_id AND o.created_by_id NOT IN (SELECT unnest(${reach}))) AS total
    FROM record_owners o WHERE ${ownersWithin(reader, [module], reach)} AND ${archivedIn(archived)}`;
}

function walk(
  { reader, module, scope, archived, ordering, columns }: OwnedList,
  { limit, position }: Window,
): Sql {
  const listed = and(
    sql`r.organization_id = ${reader.organizationId}`,
    moduleIn('r', [module]),
    archiveCondition(archived),
  );
  return sql`
    SELECT ${columns} FROM (
      SELECT * FROM records r WHERE ${listed} AND ${ordering.after('r', position)}
      ORDER BY ${ordering.orderBy('r')} LIMIT ${walkBudget(reader, scope, limit)}) AS r
    WHERE ${scopeCondition('r', scope, 'many')} ORDER BY ${ordering.orderBy('r')} LIMIT ${integer(limit)}`;
}

/** The page is among the first rows of each owner, and each of those is one short index scan. */
function mergeEachOwner(list: OwnedList, key: Sql, { limit, position }: Window): Sql {
  const { reader, module, scope, archived, ordering, columns } = list;
  return sql`
    SELECT ${columns} FROM (
      SELECT DISTINCT ${key}, o.id
      FROM unnest(${opaqueReachOf(scope)}) AS owner(id),
        (VALUES (${raw(ARCHIVE_FLAGS[archived].join('), ('))})) AS state(archived),
        LATERAL (
          SELECT * FROM (
            SELECT ${key}, o.record_id AS id FROM record_owners o
            WHERE o.organization_id = ${reader.organizationId} AND o.user_id = owner.id AND ${moduleIn('o', [module])}
              AND o.archived = state.archived) AS o
          WHERE ${ordering.after('o', position)} ORDER BY ${ordering.orderBy('o')} LIMIT ${integer(limit)}) AS o
      ORDER BY ${ordering.orderBy('o')} LIMIT ${integer(limit)}) AS o, ${recordOf(reader)}
    ORDER BY ${ordering.orderBy('o')}`;
}

function sortAllOwned(
  { reader, module, scope, archived, ordering, columns }: OwnedList,
  { limit, position }: Window,
): Sql {
  return sql`
    SELECT ${columns} FROM (
      SELECT DISTINCT o.record_id AS id FROM record_owners o
      WHERE ${ownersWithin(reader, [module], opaqueReachOf(scope))} AND ${archivedIn(archived)}) AS o, ${recordOf(reader)}
    WHERE ${ordering.after('r', position)} ORDER BY ${ordering.orderBy('r')} LIMIT ${integer(limit)}`;
}

/** OFFSET 0 keeps this a look-up by key for each row of `o`. */
const recordOf = ({ organizationId }: Reader): Sql =>
  sql`LATERAL (SELECT * FROM records r WHERE r.organization_id = ${organizationId} AND r.id = o.id OFFSET 0) AS r`;
