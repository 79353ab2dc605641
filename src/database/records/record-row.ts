import type { Actor } from '../../access/actor';
import { customName, type CustomValue } from '../../access/custom-fields';
import type { ModuleKey } from '../../access/permission';
import { columnsOf, type Sql } from '../sql';
import type { Catalog, RecordModule } from './catalog';

export interface RecordRow {
  id: string;
  module: ModuleKey;
  name: string;
  createdById: string;
  assigneeIds: string[];
  createdAt: string;
  updatedAt: string;
  archivedAt: string | null;
  version: number;
  currency: string | null;
  number: string | null;
  custom: Record<string, CustomValue>;
  /** The module's fields, by property. Read them with `valueOf`. */
  [property: string]: unknown;
}

const BOOKKEEPING = [
  'id',
  'module',
  'createdById',
  'assigneeIds',
  'createdAt',
  'updatedAt',
  'archivedAt',
  'version',
  'currency',
  'number',
  'custom',
];

export function valueOf(record: RecordRow, property: string): string | null {
  const value = record[property];
  return typeof value === 'string' ? value : null;
}

export function recordColumns(modules: readonly RecordModule[]): Sql {
  const fields = modules.flatMap((module) => module.fields.map((field) => field.property));
  return columnsOf('r', [...new Set([...BOOKKEEPING, ...fields])]);
}

/** Every record passes through here before it leaves the store. */
export function withholdHidden(
  { actor, catalog }: { actor: Actor; catalog: Catalog },
  record: RecordRow,
): RecordRow {
  for (const field of catalog.module(record.module).fields) {
    if (!actor.sees(record.module, field.name)) record[field.property] = null;
  }
  const isVisible = ([key]: [string, unknown]): boolean => actor.sees(record.module, customName(key));
  record.custom = Object.fromEntries(Object.entries(record.custom).filter(isVisible));
  return record;
}
