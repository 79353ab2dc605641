import type { CustomField } from '../../../access/deciding/custom-fields';
import { and, raw, type Sql, sql } from '../../../postgres/sql';
import { type Comparison, isGiven } from '../../paging/conditions';
import { isId } from '../../tenancy/ids';
import type { Reader } from '../../tenancy/reader';
import { comparisonOn, conjunctsOf, type RecordFilter } from '../reading/record-filter';
import type { ArchiveState } from '../reading/scope-sql';

// What sources and routes both need of the indexes beside `records`.

export const ARCHIVE_FLAGS: Record<ArchiveState, string[]> = {
  ACTIVE: ['false'],
  ARCHIVED: ['true'],
  ALL: ['false', 'true'],
};

export const archivedIn = (state: ArchiveState): Sql =>
  raw(`o.archived IN (${ARCHIVE_FLAGS[state].join(', ')})`);

/** OFFSET 0 keeps this a look-up by key for each row of `o`. */
export const recordOf = ({ organizationId }: Reader): Sql =>
  sql`LATERAL (SELECT * FROM records r WHERE r.organization_id = ${organizationId} AND r.id = o.id OFFSET 0) AS r`;

export function idsAllowedBy({ eq, in: list }: Comparison = {}): string[] | undefined {
  const ids = isGiven(eq) ? [eq] : list;
  return ids ? [...new Set(ids.filter(isId))] : undefined;
}

/** For each condition on assignees or creators, the users among whose records the list lies. */
export const ownersNamedIn = (filter: RecordFilter): string[][] =>
  conjunctsOf(filter).flatMap((part) =>
    ['assigneeId', 'createdById'].map((name) => idsAllowedBy(comparisonOn(part, name))).filter(isGiven),
  );

/** The rows `v` of `record_values` for this field, within the filter's bounds on it. The filter has been validated. */
export function valuesOf(
  { organizationId }: Reader,
  { module, key }: CustomField,
  filter: RecordFilter,
): { rows: Sql; isBounded: boolean } {
  const bounds = conjunctsOf(filter)
    .flatMap(({ custom }) => custom ?? [])
    .filter((given) => given.key === key)
    .flatMap(({ eq, gte, lte }) => Object.entries({ '=': eq, '>=': gte, '<=': lte }))
    .flatMap(([operator, value]) =>
      isGiven(value)
        ? sql`v.value ${raw(operator)} ${typeof value === 'string' ? value.replaceAll('-', '') : JSON.stringify(value)}::numeric`
        : [],
    );
  return {
    rows: sql`record_values v WHERE ${and(sql`v.organization_id = ${organizationId} AND v.module = ${module} AND v.key = ${key}`, ...bounds)}`,
    isBounded: bounds.length > 0,
  };
}
