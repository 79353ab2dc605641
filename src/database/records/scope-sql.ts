import { ownersIn, type Scope } from '../../access/scope';
import type { Reader } from '../reader';
import { and, FALSE, or, raw, type Sql, sql, TRUE } from '../sql';
import type { RecordModule } from './catalog';

export const ARCHIVE_STATES = ['ACTIVE', 'ARCHIVED', 'ALL'] as const;
export type ArchiveState = (typeof ARCHIVE_STATES)[number];

/** Literals, not parameters, so that the planner knows how many rows each module has. */
export const moduleIn = (alias: string, modules: readonly RecordModule[]): Sql =>
  raw(`${alias}.module IN (${modules.map(({ key }) => `'${key}'`).join(', ')})`);

export function archiveCondition(state: ArchiveState | null | undefined): Sql {
  if (state === 'ALL') return TRUE;
  return state === 'ARCHIVED' ? sql`r.archived_at IS NOT NULL` : sql`r.archived_at IS NULL`;
}

/** The SQL twin of `decide`: true for the records that the scope reaches. */
export function scopeCondition(alias: string, scope: Scope): Sql {
  if (scope.kind !== 'owners') return scope.kind === 'everything' ? TRUE : FALSE;
  const owners = sql`${ownersIn(scope)}::uuid[]`;
  return or(
    sql`${raw(alias)}.created_by_id = ANY(${owners})`,
    !scope.creatorOnly && sql`${raw(alias)}.assignee_ids && ${owners}`,
  );
}

/** True for the organization's records, of these modules, that the actor may read. */
export function readable(reader: Reader, alias: string, modules = reader.catalog.modules): Sql {
  const { actor, organizationId } = reader;
  // Modules read at the same level have the same reach.
  const levels = new Set(modules.map(({ key }) => actor.permission(key).read));
  const branches = [...levels].map((level) => {
    const alike = modules.filter(({ key }) => actor.permission(key).read === level);
    return alike[0] && and(moduleIn(alias, alike), scopeCondition(alias, actor.scope(alike[0].key, 'read')));
  });
  return and(sql`${raw(alias)}.organization_id = ${organizationId}`, or(...branches));
}
