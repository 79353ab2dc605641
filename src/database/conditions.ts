import { badInput } from '../access/refusal';
import { isStorable, UNSTORABLE } from '../access/text';
import { isId } from './ids';
import type { ValueType } from './ordering';
import { and, FALSE, raw, type Sql, sql, TRUE } from './sql';

/** Everything given must hold. Null counts as not given. */
export interface Comparison {
  readonly eq?: string | null;
  readonly in?: readonly string[] | null;
  readonly gte?: string | null;
  readonly lte?: string | null;
  readonly contains?: string | null;
  readonly isNull?: boolean | null;
}

export const isGiven = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;

function storable(text: string): string {
  if (!isStorable(text)) throw badInput(`Text to look for ${UNSTORABLE}.`);
  return text;
}

/** Matches case-folded text that holds `text`, in which % and _ are plain characters. */
export const patternFor = (text: string): Sql =>
  sql`fold_case(${`%${storable(text).replace(/[\\%_]/g, '\\$&')}%`})`;

export const contains = (column: Sql, text: string): Sql =>
  sql`fold_case(${column}) LIKE ${patternFor(text)}`;

export function idIs(column: Sql, id: string | null | undefined): Sql {
  if (!isGiven(id)) return TRUE;
  return isId(id) ? sql`${column} = ${id}::uuid` : FALSE;
}

export function compare(column: Sql, type: ValueType, comparison: Comparison | null | undefined): Sql {
  const { eq, in: list, gte, lte, contains: part, isNull } = comparison ?? {};
  const typed = (value: string): Sql => sql`${storable(value)}::${raw(type)}`;
  return and(
    type === 'uuid' ? idIs(column, eq) : isGiven(eq) && sql`${column} = ${typed(eq)}`,
    list && sql`${column} = ANY(${type === 'uuid' ? list.filter(isId) : list.map(storable)}::${raw(type)}[])`,
    isGiven(gte) && sql`${column} >= ${typed(gte)}`,
    isGiven(lte) && sql`${column} <= ${typed(lte)}`,
    isGiven(part) && contains(column, part),
    isGiven(isNull) && sql`${column} IS ${raw(isNull ? 'NULL' : 'NOT NULL')}`,
  );
}

/** Runs a look-up by `wanted.id` for each id. Its plan is the same for any number of them, so it can be prepared. */
export const eachId = (ids: readonly string[], lookUp: Sql, lock = sql``): Sql => sql`
  SELECT found.* FROM unnest((SELECT ${`{${ids.filter(isId).join()}}`}::uuid[])) AS wanted(id), LATERAL (${lookUp} LIMIT 1 ${lock}) AS found`;
