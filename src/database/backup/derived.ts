import type { Catalog } from '../records/catalog';
import { insertOwners } from '../records/owner-index';
import { searchText } from '../records/search-text';
import { type Sql, sql, TRUE } from '../sql';
import type { Header } from './format';

/** Its rows in a backup are passed over. */
export const DERIVED_TABLE = 'record_owners';

/** `search_text` is folded by ICU, whose rules differ between the database of the backup and this one. */
export function derivations(catalog: Catalog, { tables }: Header): Sql[] {
  // The tables are as old as the backup, and may lack the columns of a later module.
  const columns = tables.find(({ name }) => name === 'records')?.columns ?? [];
  const refolded = catalog.modules.map((module) => {
    const fields = module.fields.filter(({ column }) => columns.includes(column));
    const text = searchText({ ...module, fields }, 'r');
    return sql`UPDATE records r SET search_text = ${text} WHERE r.module = ${module.key} AND r.search_text <> ${text}`;
  });
  return [...refolded, insertOwners(TRUE)];
}
