import { cleanLine, cleanProse } from '../../../access/clean-text';
import { customName } from '../../../access/deciding/custom-fields';
import { badInput } from '../../../access/refusal';
import { and, or, raw, type Sql, sql } from '../../../postgres/sql';
import { compare, compareAddress, compareText, type Comparison, isGiven } from '../../paging/conditions';
import { isId } from '../../tenancy/ids';
import type { Reader } from '../../tenancy/reader';
import type { RecordField, RecordModule } from '../catalog';
import { customCondition, type CustomFilter } from './custom-filter';
import { readable } from './scope-sql';

const MAX_FILTER_PARTS = 200;
const MAX_FILTER_VALUES = 5000;

export interface RecordFilter {
  readonly and?: readonly RecordFilter[] | null;
  readonly or?: readonly RecordFilter[] | null;
  readonly not?: RecordFilter | null;
  readonly custom?: readonly CustomFilter[] | null;
  /** Comparisons, by property. */
  readonly [property: string]: unknown;
}

export const comparisonOn = (filter: RecordFilter, property: string): Comparison | undefined =>
  (filter[property] as Comparison | null | undefined) ?? undefined;

/** The filter and everything nested in it. */
export function partsOf(filter: RecordFilter): RecordFilter[] {
  const parts = [filter];
  for (const part of parts)
    for (const nested of [...(part.and ?? []), ...(part.or ?? []), ...(part.not ? [part.not] : [])])
      parts.push(nested);
  return parts;
}

/** The filters that must all hold, without looking into `or` and `not`. */
export const conjunctsOf = (filter: RecordFilter): RecordFilter[] => [
  filter,
  ...(filter.and ?? []).flatMap(conjunctsOf),
];

/** The names of the conditions that a filter gives, at its own level. */
export const conditionsIn = (filter: RecordFilter): string[] =>
  Object.keys(filter).filter((name) => isGiven(filter[name]));

export function fieldsNamedIn(module: RecordModule, filter: RecordFilter): string[] {
  const parts = partsOf(filter);
  const builtIn = module.fields.filter((field) => parts.some((part) => comparisonOn(part, field.property)));
  return [
    ...builtIn.map(({ name }) => name),
    ...parts.flatMap((part) => part.custom ?? []).map(({ key }) => customName(key)),
  ];
}

export function filterCondition(reader: Reader, module: RecordModule, filter: RecordFilter): Sql {
  const parts = partsOf(filter);
  if (parts.length + parts.flatMap((part) => part.custom ?? []).length > MAX_FILTER_PARTS) {
    throw badInput(`A filter can have at most ${MAX_FILTER_PARTS} parts. Use "in" for lists of values.`);
  }
  const listed = parts.flatMap((part) =>
    Object.keys(part).map((key) => comparisonOn(part, key)?.in?.length ?? 0),
  );
  if (listed.reduce((sum, length) => sum + length, 0) > MAX_FILTER_VALUES) {
    throw badInput(`A filter can list at most ${MAX_FILTER_VALUES} values.`);
  }
  return compile(reader, module, filter);
}

function compile(reader: Reader, module: RecordModule, filter: RecordFilter): Sql {
  const nested = (part: RecordFilter): Sql => compile(reader, module, part);
  return and(
    ...module.fields.map((field) => fieldCondition(reader, field, comparisonOn(filter, field.property))),
    compare(sql`r.id`, 'uuid', comparisonOn(filter, 'id')),
    compareText(
      sql`r.currency`,
      (code) => cleanLine(code.toUpperCase()),
      comparisonOn(filter, 'currency') ?? {},
    ),
    compare(sql`r.created_by_id`, 'uuid', comparisonOn(filter, 'createdById')),
    compare(sql`r.created_at`, 'timestamptz', comparisonOn(filter, 'createdAt')),
    compare(sql`r.updated_at`, 'timestamptz', comparisonOn(filter, 'updatedAt')),
    assigneeCondition(comparisonOn(filter, 'assigneeId') ?? {}),
    ...(filter.custom ?? []).map((custom) =>
      customCondition(reader.actor.model.customFieldsOf(module.key), custom),
    ),
    ...(filter.and ?? []).map(nested),
    filter.or && or(...filter.or.map(nested)),
    // A comparison with an empty field is null, which a plain NOT would leave so.
    filter.not && sql`(${nested(filter.not)} IS NOT TRUE)`,
  );
}

export function fieldCondition(
  reader: Reader,
  field: RecordField,
  comparison: Comparison | undefined,
): Sql | undefined {
  if (!comparison) return undefined;
  const column = raw(`r.${field.column}`);
  if (field.holds === 'email') return compareAddress(column, cleanLine, comparison);
  if (field.type === 'text')
    return compareText(column, field.kind === 'longText' ? cleanProse : cleanLine, comparison);
  if (field.kind !== 'link') return compare(column, field.type, comparison);

  // A link to a record that the actor may not read counts as empty.
  const target = readable(reader, 'linked', [reader.catalog.module(field.target)]);
  const isSet = sql`EXISTS (SELECT FROM records linked WHERE linked.id = ${column} AND ${target})`;
  const { isNull, ...ids } = comparison;
  return and(
    compare(column, 'uuid', ids),
    (isGiven(ids.eq) || isGiven(ids.in) || isNull === false) && isSet,
    isNull === true && sql`NOT ${isSet}`,
  );
}

function assigneeCondition({ eq, in: list, isNull }: Comparison): Sql {
  const hasAnyOf = (ids: readonly string[]): Sql => sql`r.assignee_ids && ${ids.filter(isId)}::uuid[]`;
  return and(
    isGiven(eq) && hasAnyOf([eq]),
    list && hasAnyOf(list),
    isGiven(isNull) && sql`(cardinality(r.assignee_ids) = 0) = ${isNull}`,
  );
}
