import type { Header } from '../../../postgres/backup/format';
import type { Derived } from '../../../postgres/backup/restore-backup';
import { type Sql, sql, TRUE } from '../../../postgres/sql';
import type { Catalog } from '../catalog';
import { searchText } from '../search-text';
import { ownerIndex } from './owner-index';
import { insertSums } from './owner-sums';
import { valueIndex } from './value-index';

/** Fills the tables that are derived from these records, which must be in none of them yet. */
export const derivationsFrom = (catalog: Catalog, ofRecords: Sql): Sql[] => [
  ownerIndex.insertFor(ofRecords),
  valueIndex.insertFor(ofRecords),
  insertSums(catalog, ofRecords),
];

/** `search_text` is folded by ICU, whose rules differ between the database of the backup and this one. */
function derivations(catalog: Catalog, { tables }: Header): Sql[] {
  // The migration that brings the sums derives all the rest.
  if (!tables.some(({ name }) => name === 'record_sums')) return [ownerIndex.insertFor(TRUE)];
  // The tables are as old as the backup, and may lack the columns of a later module.
  const columns = tables.find(({ name }) => name === 'records')?.columns ?? [];
  const refolded = catalog.modules.map((module) => {
    const fields = module.fields.filter(({ column }) => columns.includes(column));
    const text = searchText({ ...module, fields }, 'r');
    return sql`UPDATE records r SET search_text = ${text} WHERE r.module = ${module.key} AND r.search_text <> ${text}`;
  });
  return [...refolded, ...derivationsFrom(catalog, TRUE)];
}

export const derivedData = (catalog: Catalog): Derived => ({
  tables: ['record_owners', 'record_values', 'record_sums'],
  statementsFor: (backup) => derivations(catalog, backup),
});
