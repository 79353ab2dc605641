import { cleanLine } from '../../../access/clean-text';
import { and, integer, join, raw, snakeCase, type Sql, sql } from '../../../postgres/sql';
import { compare, isGiven, startsAsOneOf, type TextComparison } from '../../paging/conditions';
import { unionOf } from '../../paging/listing';
import type { RecordModule } from '../catalog';
import { opaqueReachOf } from '../reading/reach';
import { comparisonOn, conjunctsOf, fieldCondition, type RecordFilter } from '../reading/record-filter';
import { isOrderedAsNumber } from '../reading/record-order';
import { branchesOf, moduleIn, ownersWithin } from '../reading/scope-sql';
import { archivedIn, idsAllowedBy, ownersNamedIn, recordOf, valuesOf } from './lookups';
import type { RecordList } from './record-list';

/** A set of records that an index gives, and that holds all of a list. */
export interface Source {
  /** A query for their ids, which may repeat. Counting it reads little more than the index. */
  readonly ids: Sql;
  /** A query for the records, each once. */
  readonly records: Sql;
  /** `narrow` is small by its nature. `text` is the search index, which cannot be counted without being read. */
  readonly kind?: 'narrow' | 'text';
  /** For text that is too short for its index to tell much. */
  readonly isVague?: boolean;
}

/** Beyond this, looking each alternative up costs more than it can save. */
const MOST_ALTERNATIVES = 10;

const ofIds = ({ reader }: RecordList, ids: Sql, kind?: Source['kind']): Source => ({
  ids,
  records: sql`SELECT r.* FROM (SELECT DISTINCT id FROM (${ids}) AS o) AS o, ${recordOf(reader)}`,
  kind,
});

const ofCondition = (condition: Sql, kind?: Source['kind']): Source => ({
  ids: sql`SELECT r.id FROM records r WHERE ${condition}`,
  records: sql`SELECT * FROM records r WHERE ${condition} OFFSET 0`,
  kind,
});

const inOrganization = ({ reader }: RecordList): Sql => sql`r.organization_id = ${reader.organizationId}`;

const ofOwners = (list: RecordList, modules: readonly RecordModule[], owners: Sql): Source =>
  ofIds(
    list,
    sql`SELECT o.record_id AS id FROM record_owners o
      WHERE ${ownersWithin(list.reader, modules, owners)} AND ${archivedIn(list.archived)}`,
  );

function ofEither(list: RecordList, sources: readonly Source[]): Source[] {
  if (sources.length <= 1) return [...sources];
  const kinds = new Set(sources.map(({ kind }) => kind));
  const kind = kinds.has('text') ? 'text' : kinds.has(undefined) ? undefined : 'narrow';
  return [ofIds(list, unionOf(sources.map(({ ids }) => ids)), kind)];
}

/** The index knows runs of letters and digits, from two on. Its keys name the organization. */
function ofText({ reader }: RecordList, text: unknown): Source[] {
  if (typeof text !== 'string' || !/[a-z0-9]{2}|\P{ASCII}/iu.test(text)) return [];
  const keys = sql`(SELECT search_query(${reader.organizationId}::uuid, ${text.trim()}::text))`;
  const source = ofCondition(sql`search_keys(r.organization_id, r.search_text) @@ ${keys}`, 'text');
  return [{ ...source, isVague: !/\S{5}/u.test(text) }];
}

/** One alternative for each way in which the scope reaches records. */
function ofScope(list: RecordList): Source[] {
  const branches = branchesOf(list.reader, list.modules).map(({ modules, scope }) =>
    scope.kind === 'owners'
      ? ofOwners(list, modules, opaqueReachOf(scope))
      : ofCondition(and(inOrganization(list), moduleIn('r', modules))),
  );
  return ofEither(list, branches);
}

/** Whether it names values, none of them empty, or a range of them. */
const isSeekable = ({ eq, in: list, ...range }: TextComparison & { gte?: unknown; lte?: unknown }): boolean =>
  isGiven(range.gte ?? range.lte) ||
  ((isGiven(eq) ? [eq] : list)?.every((value) => value.trim() !== '') ?? false);

function ofFields(list: RecordList, module: RecordModule, part: RecordFilter): Source[] {
  const inModule = and(inOrganization(list), moduleIn('r', [module]));
  const fields = module.fields.flatMap((field) => {
    const comparison: TextComparison | undefined = comparisonOn(part, field.property);
    if (!comparison) return [];
    const { contains, ...exact } = comparison;
    const column = raw(`r.${field.column}`);
    if (!isSeekable(exact)) return ofText(list, contains);
    if (field.type === 'uuid') return ofCondition(and(inOrganization(list), compare(column, 'uuid', exact)));
    const condition = fieldCondition(list.reader, field, exact);
    if (field.holds === 'email') return ofCondition(and(inOrganization(list), condition), 'narrow');
    if (!field.indexed) return ofText(list, exact.eq ?? contains);
    if (field.type !== 'text') return ofCondition(and(inModule, condition));
    const values = (isGiven(exact.eq) ? [exact.eq] : (exact.in ?? [])).map(cleanLine);
    return ofCondition(and(inModule, condition, startsAsOneOf(column, sql`${values}::text[]`)));
  });
  const stamps = ['createdAt', 'updatedAt'].flatMap((property) => {
    const comparison = comparisonOn(part, property) ?? {};
    const column = raw(`r.${snakeCase(property)}`);
    return isSeekable(comparison)
      ? ofCondition(and(inModule, compare(column, 'timestamptz', comparison)))
      : [];
  });
  return [...fields, ...stamps];
}

function ofCustomFields(list: RecordList, module: RecordModule, filter: RecordFilter): Source[] {
  const given = conjunctsOf(filter).flatMap(({ custom }) => custom ?? []);
  return list.reader.actor.model.customFieldsOf(module.key).flatMap((field) => {
    const own = given.filter(({ key }) => key === field.key);
    if (field.type === 'TEXT') return own.flatMap(({ eq, contains }) => ofText(list, eq ?? contains));
    const values =
      own.length > 0 && isOrderedAsNumber(field) ? valuesOf(list.reader, field, filter) : undefined;
    return values?.isBounded ? ofIds(list, sql`SELECT v.record_id AS id FROM ${values.rows}`) : [];
  });
}

function ofFilter(list: RecordList, module: RecordModule, filter: RecordFilter): Source[] {
  const parts = conjunctsOf(filter).flatMap((part) => {
    const ids = idsAllowedBy(comparisonOn(part, 'id'));
    const alternatives = part.or && part.or.length <= MOST_ALTERNATIVES ? part.or : [];
    const likeliest = alternatives.map((alternative) => {
      const sources = ofFilter(list, module, alternative);
      return sources.find(({ kind }) => kind === 'narrow') ?? sources[0];
    });
    return [
      ...(ids ? [ofIds(list, sql`SELECT unnest(${ids}::uuid[]) AS id`, 'narrow')] : []),
      ...ofFields(list, module, part),
      ...(likeliest.every(isGiven) ? ofEither(list, likeliest) : []),
    ];
  });
  return [
    ...parts,
    ...ofCustomFields(list, module, filter),
    ...ownersNamedIn(filter).map((owners) => ofOwners(list, [module], sql`${owners}::uuid[]`)),
  ];
}

/** Where the list could start from: its search, each indexed condition that must hold, and its scope. */
export function sourcesOf(list: RecordList): Source[] {
  const [module] = list.modules;
  const own = [...ofText(list, list.searched), ...(module ? ofFilter(list, module, list.filter) : [])];
  const narrow = own.find(({ kind }) => kind === 'narrow');
  return narrow ? [narrow] : [...own.slice(0, MOST_ALTERNATIVES), ...ofScope(list)];
}

/** Counts each source up to `most`. The organization's own data decides, where PostgreSQL would go by everyone's statistics. */
export async function smallestOf(
  { reader }: RecordList,
  sources: readonly Source[],
  most: number,
): Promise<Source | undefined> {
  const [first] = sources;
  if (!first || first.kind === 'narrow') return first;
  const counts = sources.map(
    ({ ids }) =>
      sql`(SELECT count(*) FROM (SELECT FROM (${ids}) AS ids LIMIT ${integer(most + 1)}) AS counted)`,
  );
  const [row] = await reader.executor.rows<{ sizes: number[] }>(
    sql`SELECT ARRAY[${join(counts)}]::integer[] AS sizes`,
  );
  const sizes = row?.sizes ?? [];
  const least = Math.min(...sizes);
  return least <= most ? sources[sizes.indexOf(least)] : undefined;
}

/** When every source is large: text is still best found by its index, and the rest as PostgreSQL sees fit. */
export const lastResortOf = (sources: readonly Source[]): Sql =>
  sources.find(({ kind }) => kind === 'text')?.records ?? sql`SELECT * FROM records`;
