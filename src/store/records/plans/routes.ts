import { customName } from '../../../access/deciding/custom-fields';
import { and, join, raw, snakeCase, type Sql, sql } from '../../../postgres/sql';
import { compare, isGiven } from '../../paging/conditions';
import { boundOf, Ordering, type Position, type SortKey, sortValueOf } from '../../paging/ordering';
import { opaqueReachOf, reachSize } from '../reading/reach';
import { comparisonOn, conjunctsOf } from '../reading/record-filter';
import { isOrderedAsNumber } from '../reading/record-order';
import { archiveCondition, branchesOf, moduleIn, shareOfMembers } from '../reading/scope-sql';
import { ARCHIVE_FLAGS, ownersNamedIn, recordOf, valuesOf } from './lookups';
import type { RecordList } from './record-list';

/** An index that gives records in the order of a list. */
export interface Route {
  /** A query for the first `count` records after the cursor, in order. */
  records(count: Sql): Sql;
  /** What one record costs, in steps through the order of creation, which is the order on disk. */
  readonly stepCost: number;
  /** How many of its records to expect within the scope, if everyone owns about as many. At 1, all are. */
  readonly share: number;
  /** It has every record of the list. Otherwise those without a value come after its end. */
  readonly isComplete: boolean;
}

const RANDOM_STEP = 4;

/** Ownership is uneven, so even a reach of every member is not known to hold every record. */
const NEARLY_ALL = 0.99;

function shareOf({ reader, modules }: RecordList): number {
  const shares = branchesOf(reader, modules).map(({ scope }) =>
    scope.kind === 'owners' ? Math.min(shareOfMembers(reader, scope), NEARLY_ALL) : 1,
  );
  return shares.length > 0 ? Math.min(...shares) : 1;
}

/** An index leaves out the records without a value, so it is read without regard to nulls, and in either direction. */
const withoutNulls = ([first, ...others]: readonly SortKey[]): Ordering =>
  new Ordering(first ? [{ ...first, nullable: false }, ...others.slice(0, -1)] : []);

function alongColumn(list: RecordList, key: SortKey, position: Position | undefined): Route[] {
  const { reader, modules, archived, filter } = list;
  const isStamp = key.property === 'createdAt' || key.property === 'updatedAt';
  if (!isStamp && !modules[0]?.fields.some(({ property, indexed }) => indexed && property === key.property))
    return [];

  const ordering = withoutNulls(list.ordering.keys);
  const column = raw(`r.${snakeCase(key.property)}`);
  const ranges =
    key.type === 'text' ? [] : conjunctsOf(filter).flatMap((part) => comparisonOn(part, key.property) ?? []);
  const start = position?.[0];
  const ahead = and(
    sql`r.organization_id = ${reader.organizationId}`,
    key.nullable && sql`${column} IS NOT NULL`,
    ...ranges.map((range) => compare(column, key.type, range)),
    // Of several keys, the index can start only from the first.
    isGiven(start) &&
      ordering.keys.length > 2 &&
      sql`${sortValueOf(key, 'r')} ${raw(key.descending ? '<=' : '>=')} ${boundOf(key, start)}`,
    ordering.after('r', position),
    archiveCondition(archived),
  );
  const records = (count: Sql): Sql => {
    const inOrder = sql`ORDER BY ${ordering.orderBy('r')} LIMIT ${count}`;
    const scans = modules.map(
      (module) => sql`(SELECT * FROM records r WHERE ${ahead} AND ${moduleIn('r', [module])} ${inOrder})`,
    );
    return scans.length === 1
      ? join(scans)
      : sql`SELECT * FROM (${join(scans, ' UNION ALL ')}) AS r ${inOrder}`;
  };
  return [
    {
      records,
      stepCost: key.property === 'createdAt' ? 1 : RANDOM_STEP,
      share: shareOf(list),
      isComplete:
        !key.nullable ||
        ranges.some(({ eq, gte, lte, isNull }) => isGiven(eq ?? gte ?? lte) || isNull === false),
    },
  ];
}

function alongCustomField(list: RecordList, key: SortKey, position: Position | undefined): Route[] {
  const { reader, modules, filter } = list;
  const fields = reader.actor.model.customFieldsOf(modules[0]?.key ?? '');
  const field = fields.find((each) => customName(each.key) === key.computed?.name);
  if (!field || !isOrderedAsNumber(field)) return [];

  const ordering = new Ordering([{ property: 'value', type: 'numeric', descending: key.descending }]);
  const { rows, isBounded } = valuesOf(reader, field, filter);
  const records = (count: Sql): Sql => sql`
    SELECT r.* FROM (
      SELECT * FROM (SELECT v.value, v.record_id AS id FROM ${rows}) AS o
      WHERE ${ordering.after('o', position)} ORDER BY ${ordering.orderBy('o')} LIMIT ${count}) AS o, ${recordOf(reader)}`;
  // It does not know which records are archived.
  return [
    { records, stepCost: 2 * RANDOM_STEP, share: Math.min(shareOf(list), NEARLY_ALL), isComplete: isBounded },
  ];
}

/** The first records of several owners are among the first of each, and those are one short index scan. */
function alongOwners(list: RecordList, key: SortKey, position: Position | undefined): Route[] {
  const { reader, modules, archived, filter, ordering } = list;
  const [module, another] = modules;
  if (!module || another || key.collation || !['createdAt', 'name'].includes(key.property)) return [];

  const column = raw(`o.${snakeCase(key.property)}`);
  const merging = (owners: Sql, size: number, share: number): Route => ({
    records: (count) => sql`
      SELECT r.* FROM (
        SELECT DISTINCT ${column}, o.id
        FROM unnest(${owners}) AS owner(id), (VALUES (${raw(ARCHIVE_FLAGS[archived].join('), ('))})) AS state(archived),
          LATERAL (
            SELECT * FROM (
              SELECT ${column}, o.record_id AS id FROM record_owners o
              WHERE o.organization_id = ${reader.organizationId} AND o.user_id = owner.id AND ${moduleIn('o', [module])}
                AND o.archived = state.archived) AS o
            WHERE ${ordering.after('o', position)} ORDER BY ${ordering.orderBy('o')} LIMIT ${count}) AS o
        ORDER BY ${ordering.orderBy('o')} LIMIT ${count}) AS o, ${recordOf(reader)}`,
    stepCost: Math.max(size, 1),
    share,
    isComplete: true,
  });
  const scope = reader.actor.scope(module.key, 'read');
  return [
    ...ownersNamedIn(filter).map((owners) => merging(sql`${owners}::uuid[]`, owners.length, NEARLY_ALL)),
    ...(scope.kind === 'owners' ? [merging(opaqueReachOf(scope), reachSize(scope), 1)] : []),
  ];
}

/** The ways to read the list in its order from this position on, the cheapest first. */
export function routesOf(list: RecordList, position: Position | undefined): Route[] {
  const [key, ...others] = list.ordering.keys;
  if (!key || position?.[0] === null || list.modules.length === 0) return [];
  const ways = others.length === 1 ? [alongOwners, alongCustomField, alongColumn] : [alongColumn];
  const costOf = ({ stepCost, share }: Route): number => Math.floor(stepCost / share);
  return ways.flatMap((way) => way(list, key, position)).sort((a, b) => costOf(a) - costOf(b));
}
