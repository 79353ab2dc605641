import { integer, join, prepared, raw, type Sql, sql } from '../../postgres/sql';
import { groupBy } from '../tenancy/batches';
import type { Reader } from '../tenancy/reader';
import type { Ordering } from './ordering';
import { Page, type PageRequest, type Window } from './page';

/** A list as SQL. Its rows, its count and its sums share `from` and `where`, so they cannot disagree. */
export interface Listing<Row> {
  /** The alias, within `from`, of the table that is ordered. */
  readonly alias: string;
  readonly columns: Sql;
  readonly from: Sql;
  /** Disjoint alternatives. Each is planned on its own, which an OR of them would not allow. */
  readonly where: readonly Sql[];
  readonly ordering: Ordering;
  /** Its plan does not depend on its parameters. */
  readonly reusable?: boolean;
  /** Withholds what the actor may not see. */
  readonly present?: (row: Row) => Row;
}

/** One parent's share of a list that is fetched for many parents at once. */
export interface Nesting {
  /** Names the relation and its arguments. */
  readonly kind: string;
  readonly parentId: string;
}

/** Stands for the parent in the `where` of a nested listing. */
export const PARENT_ID = raw('parent.id');

export const unionOf = (parts: readonly Sql[]): Sql =>
  join(
    parts.map((part) => sql`(${part})`),
    ' UNION ALL ',
  );

/** The first rows of several statements together. */
export const firstOf = (parts: readonly Sql[], ordering: Ordering, limit: number): Sql =>
  sql`SELECT * FROM (${unionOf(parts)}) AS parts ORDER BY ${ordering.orderByProperties()} LIMIT ${integer(limit)}`;

export function selectWindow<Row>(listing: Listing<Row>, { limit, position }: Window): Sql {
  const { alias, columns, from, where, ordering } = listing;
  const parts = where.map(
    (condition) => sql`
      SELECT ${columns} FROM ${from} WHERE ${condition} AND ${ordering.after(alias, position)}
      ORDER BY ${ordering.orderBy(alias)} LIMIT ${integer(limit)}`,
  );
  return parts.length === 1 ? join(parts) : firstOf(parts, ordering, limit);
}

export async function fetchRows<Row>(
  reader: Reader,
  listing: Pick<Listing<Row>, 'present' | 'reusable'>,
  statement: Sql,
): Promise<Row[]> {
  const rows = await reader.executor.rows<Row>(listing.reusable ? prepared(statement) : statement);
  return listing.present ? rows.map(listing.present) : rows;
}

export const selectTotal = <Row>({ from, where }: Listing<Row>, aggregate = raw('count(*)')): Sql =>
  sql`SELECT sum(part)::bigint AS total FROM (${unionOf(where.map((condition) => sql`SELECT ${aggregate} AS part FROM ${from} WHERE ${condition}`))}) AS parts`;

export async function fetchTotal(reader: Reader, statement: Sql): Promise<number> {
  const [row] = await reader.executor.rows<{ total: number | null }>(statement);
  return row?.total ?? 0;
}

export function pageOf<Row extends object>(
  reader: Reader,
  request: PageRequest,
  listing: Listing<Row>,
): Page<Row> {
  return new Page(request, listing.ordering, {
    fetch: (window) => fetchRows(reader, listing, selectWindow(listing, window)),
    count: () => fetchTotal(reader, selectTotal(listing)),
  });
}

export const forEachParent = (parentIds: string[], statement: Sql): Sql => sql`
  SELECT parent.id AS "nestedIn", nested.*
  FROM unnest((SELECT ${parentIds}::uuid[])) AS parent(id) CROSS JOIN LATERAL (${statement}) AS nested`;

export async function fetchNestedTotal(
  reader: Reader,
  nesting: Nesting,
  statement: () => Sql,
): Promise<number> {
  const total = await reader.batches.load(nesting.kind, nesting.parentId, async (ids) => {
    const rows = await reader.executor.rows<{ nestedIn: string; total: number | null }>(
      forEachParent(ids, statement()),
    );
    return rows.map((row) => [row.nestedIn, row.total] as const);
  });
  return total ?? 0;
}

/** `listing` is built once for the whole batch, not once for each parent. */
export function nestedPageOf<Row extends object>(
  reader: Reader,
  request: PageRequest,
  { kind, parentId, ordering }: Nesting & { ordering: Ordering },
  listing: () => Listing<Row>,
): Page<Row> {
  const fetchAll = async (ids: string[], window: Window): Promise<Map<string, Row[]>> => {
    const built = listing();
    const rows = await fetchRows(reader, built, forEachParent(ids, selectWindow(built, window)));
    return groupBy(rows, (row) => (row as Row & { nestedIn: string }).nestedIn);
  };
  return new Page(request, ordering, {
    fetch: async (window) =>
      (await reader.batches.load(`${kind} ${JSON.stringify(window)}`, parentId, (ids) =>
        fetchAll(ids, window),
      )) ?? [],
    count: () => fetchNestedTotal(reader, { kind: `${kind} count`, parentId }, () => selectTotal(listing())),
  });
}
