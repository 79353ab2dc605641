import type { Actor } from '../../access/actor';
import { contains, patternFor } from '../conditions';
import { and, or, raw, type Sql, sql } from '../sql';
import type { RecordField, RecordModule } from './catalog';
import { moduleIn } from './scope-sql';

const textFieldsOf = (module: RecordModule): RecordField[] =>
  module.fields.filter((field) => field.type === 'text');

/** The value of `search_text` for the row `alias`: all of its text, case-folded, for one trigram index. */
export function searchText(module: RecordModule, alias: string): Sql {
  const columns = textFieldsOf(module).map((field) => `${alias}.${field.column}`);
  return raw(`fold_case(concat_ws(E'\\n', ${columns.join(', ')}))`);
}

/** `search_text` holds hidden fields too, so it only finds candidates. A visible field must confirm each. */
export function searchCondition(actor: Actor, modules: readonly RecordModule[], text: string): Sql {
  const confirmed = modules.map((module) => {
    const visible = textFieldsOf(module).filter((field) => actor.sees(module.key, field.name));
    return and(
      moduleIn('r', [module]),
      or(...visible.map((field) => contains(raw(`r.${field.column}`), text))),
    );
  });
  return and(sql`r.search_text LIKE ${patternFor(text)}`, or(...confirmed));
}
