import { type RecordRow, valueOf } from '../../database/records/record-row';
import type { Context } from '../api/context';
import { catalog } from './modules';

/** The store has already withheld a hidden value. This tells the caller that it did. */
export function reportedValue(
  { store, redacted }: Context,
  record: RecordRow,
  name: string,
  property = name,
): string | null {
  if (!store.actor.sees(record.module, name))
    redacted.add(`${catalog.module(record.module).typeName}.${name}`);
  return valueOf(record, property);
}
