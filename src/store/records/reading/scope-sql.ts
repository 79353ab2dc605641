import type { OwnersScope, Scope } from '../../../access/deciding/scope';
import { and, FALSE, or, raw, type Sql, sql, TRUE } from '../../../postgres/sql';
import { groupBy } from '../../tenancy/batches';
import type { Reader } from '../../tenancy/reader';
import type { RecordModule } from '../catalog';
import { opaqueReachOf, reachOf, reachSize } from './reach';

export type ArchiveState = 'ACTIVE' | 'ARCHIVED' | 'ALL';

/** Modules that the actor reads at one level, and so with one scope. */
export interface Branch {
  readonly modules: readonly RecordModule[];
  readonly scope: Scope;
}

/** Past this many users, hashing the reach once beats searching it for each row. */
const WORTH_HASHING = 32;

/** Literals, not parameters, so that the planner knows how many rows each module has. */
export const moduleIn = (alias: string, modules: readonly RecordModule[]): Sql =>
  raw(`${alias}.module IN (${modules.map(({ key }) => `'${key}'`).join(', ')})`);

export function archiveCondition(state: ArchiveState | null | undefined): Sql {
  if (state === 'ALL') return TRUE;
  return state === 'ARCHIVED' ? sql`r.archived_at IS NOT NULL` : sql`r.archived_at IS NULL`;
}

export function branchesOf({ actor }: Reader, modules: readonly RecordModule[]): Branch[] {
  const open = modules.filter(({ key }) => actor.isOpen(key));
  return [...groupBy(open, ({ key }) => actor.permission(key).read).values()].flatMap((alike) =>
    alike[0] ? { modules: alike, scope: actor.scope(alike[0].key, 'read') } : [],
  );
}

/** The SQL twin of `decide`, for reading: true for the records that the scope reaches. */
export function scopeCondition(alias: string, scope: Scope, rows: 'few' | 'many' = 'few'): Sql {
  if (scope.kind !== 'owners') return scope.kind === 'everything' ? TRUE : FALSE;
  const [creator, assignees, reach] = [
    raw(`${alias}.created_by_id`),
    raw(`${alias}.assignee_ids`),
    opaqueReachOf(scope),
  ];
  if (rows === 'few' || reachSize(scope) < WORTH_HASHING)
    return sql`(${creator} = ANY(${reach}) OR ${assignees} && ${reach})`;
  return sql`(${creator} IN (SELECT unnest(${reach})) OR (${assignees}[1] IN (SELECT unnest(${reach}))) IS TRUE
    OR (cardinality(${assignees}) > 1 AND ${assignees} && ${reach}))`;
}

/** The rows `o` of `record_owners` through which the scope reaches records. */
export const ownersWithin = ({ organizationId }: Reader, modules: readonly RecordModule[], reach: Sql): Sql =>
  sql`o.organization_id = ${organizationId} AND o.user_id = ANY(${reach}) AND ${moduleIn('o', modules)}`;

/** True for the organization's records, of these modules, that the actor may read. */
export function readable(
  reader: Reader,
  alias: string,
  modules = reader.catalog.modules,
  rows: 'few' | 'many' = 'few',
): Sql {
  const branches = branchesOf(reader, modules).map((branch) =>
    and(moduleIn(alias, branch.modules), scopeCondition(alias, branch.scope, rows)),
  );
  return and(sql`${raw(alias)}.organization_id = ${reader.organizationId}`, or(...branches));
}

export const shareOfMembers = ({ actor }: Reader, scope: OwnersScope): number =>
  reachSize(scope) / actor.model.members.length;

const NARROW_SHARE = 0.05;

/**
 * `readable` for the records `r` of a list, as disjoint alternatives. A narrow scope becomes a join that the planner
 * can start from the owners, so a list costs what the caller can see, not what the organization holds.
 */
export function readableAlternatives(reader: Reader, modules: readonly RecordModule[]): Sql[] {
  const joins: Sql[] = [];
  const others: RecordModule[] = [];
  for (const { modules: alike, scope } of branchesOf(reader, modules)) {
    if (scope.kind === 'owners' && (reachSize(scope) === 1 || shareOfMembers(reader, scope) < NARROW_SHARE)) {
      joins.push(sql`r.organization_id = ${reader.organizationId} AND ${moduleIn('r', alike)}
        AND r.id IN (SELECT o.record_id FROM record_owners o WHERE ${ownersWithin(reader, alike, reachOf(scope))})`);
    } else {
      others.push(...alike);
    }
  }
  return others.length > 0 || joins.length === 0 ? [...joins, readable(reader, 'r', others, 'many')] : joins;
}
