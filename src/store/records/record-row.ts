import type { Actor } from '../../access/deciding/actor';
import { customName, type CustomValue } from '../../access/deciding/custom-fields';
import type { ModuleKey } from '../../access/deciding/permission';
import { columnsOf, type Sql } from '../../postgres/sql';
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
  /** As much of the creator as was selected, if it came with the record. */
  createdBy?: object;
  /** The module's fields, by property. Read them with `valueOf`. */
  [property: string]: unknown;
}

const ALWAYS = ['id', 'module', 'createdById'];
const BOOKKEEPING = [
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

/** Every column of these modules, or only those that `wanted` names, by field or by property. */
export function recordColumns(modules: readonly RecordModule[], wanted?: (name: string) => boolean): Sql {
  const properties = new Set([...ALWAYS, ...BOOKKEEPING.filter((name) => wanted?.(name) ?? true)]);
  for (const module of modules) {
    for (const { name, property } of module.fields)
      if (!wanted || wanted(name) || wanted(property)) properties.add(property);
  }
  return columnsOf('r', [...properties]);
}

/** Every record passes through here before it leaves the store. */
export function withholdHidden(
  { actor, catalog }: { actor: Actor; catalog: Catalog },
  record: RecordRow,
): RecordRow {
  const hidden = actor.hiddenFields(record.module);
  if (hidden.length === 0) return record;
  for (const { name, property } of catalog.module(record.module).fields)
    if (hidden.includes(name)) record[property] = null;
  const custom = Object.hasOwn(record, 'custom') ? Object.entries(record.custom) : [];
  record.custom = Object.fromEntries(custom.filter(([key]) => !hidden.includes(customName(key))));
  return record;
}
