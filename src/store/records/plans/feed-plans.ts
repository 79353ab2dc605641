import type { OwnersScope } from '../../../access/deciding/scope';
import { integer, join, type Sql, sql } from '../../../postgres/sql';
import { firstOf } from '../../paging/listing';
import { NEWEST_FIRST } from '../../paging/ordering';
import type { Window } from '../../paging/page';
import type { Reader } from '../../tenancy/reader';
import type { RecordModule } from '../catalog';
import { opaqueReachOf } from '../reading/reach';
import { branchesOf, moduleIn, ownersWithin, scopeCondition } from '../reading/scope-sql';
import { expectedWalk, walkBudget, walkOrElse } from './walk';

/** Each step of this walk also looks up a record, so it pays only when it is short. */
const LONGEST_WALK = 5000;

const NEWEST = NEWEST_FIRST.orderBy('c');

/** One page of the activities `c` that meet `condition`, on all readable records. Undefined if no module is open. */
export function selectFeed(
  reader: Reader,
  columns: Sql,
  condition: Sql,
  { limit, position }: Window,
): Sql | undefined {
  const matching = sql`c.organization_id = ${reader.organizationId} AND ${condition} AND ${NEWEST_FIRST.after('c', position)}`;

  // One index scan per module, which PostgreSQL merges as it goes.
  const newest = (modules: readonly RecordModule[], count: Sql): Sql => {
    const scans = modules.map(
      (module) =>
        sql`(SELECT * FROM activities c WHERE ${matching} AND ${moduleIn('c', [module])} ORDER BY ${NEWEST} LIMIT ${count})`,
    );
    return sql`(SELECT * FROM (${join(scans, ' UNION ALL ')}) AS c ORDER BY ${NEWEST} LIMIT ${count}) AS c`;
  };

  const walk = (modules: readonly RecordModule[], scope: OwnersScope): Sql => sql`
    SELECT ${columns} FROM ${newest(modules, walkBudget(reader, scope, limit))}
    WHERE EXISTS (
      SELECT FROM records r
      WHERE r.organization_id = c.organization_id AND r.id = c.record_id AND ${scopeCondition('r', scope, 'many')} OFFSET 0)
    ORDER BY ${NEWEST} LIMIT ${integer(limit)}`;

  // The page is chosen from the indexes alone, and only then are its rows fetched.
  const gather = (modules: readonly RecordModule[], scope: OwnersScope): Sql => sql`
    SELECT ${columns} FROM (
      SELECT c.id FROM (
        SELECT c.created_at, c.id FROM activities c WHERE ${matching} AND c.record_id = ANY(ARRAY(
          SELECT o.record_id FROM record_owners o WHERE ${ownersWithin(reader, modules, opaqueReachOf(scope))})) OFFSET 0) AS c
      ORDER BY ${NEWEST} LIMIT ${integer(limit)}) AS chosen,
      LATERAL (SELECT * FROM activities c WHERE c.organization_id = ${reader.organizationId} AND c.id = chosen.id OFFSET 0) AS c`;

  const parts = branchesOf(reader, reader.catalog.modules).map(({ modules, scope }) => {
    if (scope.kind !== 'owners')
      return sql`SELECT ${columns} FROM ${newest(modules, integer(scope.kind === 'everything' ? limit : 0))}`;
    if (expectedWalk(reader, scope, limit) >= LONGEST_WALK) return gather(modules, scope);
    return walkOrElse(walk(modules, scope), gather(modules, scope), limit);
  });
  return parts.length > 0 ? firstOf(parts, NEWEST_FIRST, limit) : undefined;
}
