import type { Actor } from '../../access/deciding/actor';
import { customName } from '../../access/deciding/custom-fields';
import { and, or, raw, type Sql, sql } from '../../postgres/sql';
import { contains, patternFor } from '../paging/conditions';
import type { RecordModule } from './catalog';
import { customText } from './reading/custom-filter';
import { moduleIn } from './reading/scope-sql';

const textFieldsOf = (module: RecordModule): { name: string; column: string }[] => [
  ...module.fields.filter((field) => field.type === 'text'),
  ...(module.numbered ? [{ name: 'number', column: 'number' }] : []),
];

/** The value of `search_text` for the row `alias`: all of its text, case-folded, for one trigram index. */
export function searchText(module: RecordModule, alias: string): Sql {
  const columns = textFieldsOf(module).map((field) => `${alias}.${field.column}`);
  const custom = `(SELECT string_agg(value, E'\\n') FROM jsonb_each_text(${alias}.custom))`;
  return raw(`fold_case(concat_ws(E'\\n', ${columns.join(', ')}, ${custom}))`);
}

/** `search_text` holds hidden fields too, so it only finds candidates. A visible field must confirm each. */
export function searchCondition(actor: Actor, modules: readonly RecordModule[], text: string): Sql {
  const confirmed = modules.map((module) => {
    const builtIn = textFieldsOf(module).filter((field) => actor.sees(module.key, field.name));
    const custom = actor.model
      .customFieldsOf(module.key)
      .filter((field) => field.type === 'TEXT' && actor.sees(module.key, customName(field.key)));
    const visible = [
      ...builtIn.map((field) => raw(`r.${field.column}`)),
      ...custom.map((field) => customText(field.key)),
    ];
    return and(moduleIn('r', [module]), or(...visible.map((value) => contains(value, text))));
  });
  return and(sql`r.search_text LIKE ${patternFor(text)}`, or(...confirmed));
}
