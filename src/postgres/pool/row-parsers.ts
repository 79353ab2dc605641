import { type CustomTypesConfig, types } from 'pg';

type TypeId = Parameters<typeof types.getTypeParser>[0];
type Parser = (text: string) => unknown;

const parseDefault = (oid: TypeId): Parser => types.getTypeParser(oid) as Parser;
const parseTimestamp = parseDefault(types.builtins.TIMESTAMPTZ) as (text: string) => Date;

const parsersWith = (own: Partial<Record<number, Parser>>): CustomTypesConfig => ({
  getTypeParser: (oid: TypeId) => own[oid] ?? parseDefault(oid),
});

/** `2026-01-31 08:30:00.5+00` becomes `2026-01-31T08:30:00.500Z`, with no Date in between when the session is in UTC. */
function isoInstant(text: string): string {
  if (!text.endsWith('+00')) return parseTimestamp(text).toISOString();
  return `${text.slice(0, 10)}T${text.slice(11, 19)}.${text.slice(20, -3).padEnd(3, '0')}Z`;
}

/** A date that became a JavaScript Date would shift with the time zone. */
export const ENTITY_PARSERS = parsersWith({ [types.builtins.DATE]: String });

export const ROW_PARSERS = parsersWith({
  [types.builtins.DATE]: String,
  [types.builtins.INT8]: Number,
  [types.builtins.TIMESTAMPTZ]: isoInstant,
});
