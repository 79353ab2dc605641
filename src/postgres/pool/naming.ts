import { DefaultNamingStrategy, type Table } from 'typeorm';
import { snakeCase } from '../sql';

const nameOf = (table: Table | string): string => (typeof table === 'string' ? table : table.name);

const describe = (columns: readonly string[]): string => {
  const own = columns.length > 1 ? columns.filter((column) => column !== 'organization_id') : columns;
  return own.join('_');
};

/** Readable names that a migration can spell out, in place of TypeORM's hashes. */
export class SnakeCaseNaming extends DefaultNamingStrategy {
  override columnName(propertyName: string, customName: string | undefined): string {
    return customName ?? snakeCase(propertyName);
  }

  override primaryKeyName(table: Table | string): string {
    return `${nameOf(table)}_pkey`;
  }

  override foreignKeyName(table: Table | string, columns: string[]): string {
    return `${nameOf(table)}_${describe(columns)}_fkey`;
  }
}
