import type { Header } from '../../../postgres/backup/format';
import type { Derived } from '../../../postgres/backup/restore-backup';
import { type Sql, sql, TRUE } from '../../../postgres/sql';
import type { Catalog } from '../catalog';
import { searchText } from '../search-text';
import { insertOwners } from './owner-index';

/** `search_text` is folded by ICU, whose rules differ between the database of the backup and this one. */
function derivations(catalog: Catalog, { tables }: Header): Sql[] {
  // The tables are as old as the backup, and may lack the columns of a later module.
  const columns = tables.find(({ name }) => name === 'records')?.columns ?? [];
  const refolded = catalog.modules.map((module) => {
    const fields = module.fields.filter(({ column }) => columns.includes(column));
    const text = searchText({ ...module, fields }, 'r');
    return sql`UPDATE records r SET search_text = ${text} WHERE r.module = ${module.key} AND r.search_text <> ${text}`;
  });
  return [...refolded, insertOwners(TRUE)];
}

export const derivedData = (catalog: Catalog): Derived => ({
  table: 'record_owners',
  statementsFor: (backup) => derivations(catalog, backup),
});
