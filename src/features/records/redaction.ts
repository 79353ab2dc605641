import { type RecordRow, valueOf } from '../../store/records/record-row';
import type { Context } from '../api/context';
import { catalog } from '../catalog/modules';

/** The store has already withheld a hidden value. This tells the caller that it did. */
export function reportIfHidden(
  { store, redacted }: Context,
  { module }: Pick<RecordRow, 'module'>,
  name: string,
): void {
  if (!store.actor.sees(module, name)) redacted.add(`${catalog.module(module).typeName}.${name}`);
}

export function reportedValue(
  context: Context,
  record: RecordRow,
  name: string,
  property = name,
): string | null {
  reportIfHidden(context, record, name);
  return valueOf(record, property);
}
