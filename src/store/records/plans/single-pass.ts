import { and, integer, type Sql, sql } from '../../../postgres/sql';
import type { Listing } from '../../paging/listing';
import type { Window } from '../../paging/page';
import type { Reader } from '../../tenancy/reader';
import type { RecordModule } from '../catalog';
import { moduleIn, readable } from '../reading/scope-sql';

/**
 * A page that is found by walking on from the last one, so that all pages together read the module once. Left to
 * itself, the planner may filter and sort the whole module for each. A limit that it cannot see makes it favour the
 * index, and keeps the filter out of its choice.
 */
export function selectInSinglePass(
  reader: Reader,
  module: RecordModule,
  condition: Sql,
  { columns, ordering }: Pick<Listing<unknown>, 'columns' | 'ordering'>,
  { limit, position }: Window,
): Sql {
  const ahead = and(
    sql`r.organization_id = ${reader.organizationId}`,
    moduleIn('r', [module]),
    ordering.after('r', position),
  );
  return sql`
    SELECT ${columns} FROM (
      SELECT * FROM records r WHERE ${ahead} ORDER BY ${ordering.orderBy('r')} LIMIT (SELECT NULL::bigint)) AS r
    WHERE ${readable(reader, 'r', [module], 'many')} AND ${condition}
    ORDER BY ${ordering.orderBy('r')} LIMIT ${integer(limit)}`;
}
