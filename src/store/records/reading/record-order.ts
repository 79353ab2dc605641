import { badInput } from '../../../access/refusal';
import { NEWEST_FIRST, Ordering, type SortKey } from '../../paging/ordering';
import type { RecordModule } from '../catalog';

const MAX_SORT_KEYS = 3;

export interface RecordOrder {
  /** The `property` of one of the module's sort keys. */
  readonly field: string;
  readonly direction?: 'ASC' | 'DESC' | null;
}

export function sortKeysOf(module: RecordModule): SortKey[] {
  return [
    { property: 'name', type: 'text' },
    { property: 'createdAt', type: 'timestamptz' },
    { property: 'updatedAt', type: 'timestamptz' },
    ...module.ownFields
      .filter((field) => field.kind !== 'link' && field.kind !== 'longText')
      .map(({ property, type }) => ({ property, type, nullable: true })),
  ];
}

export function orderingOf(module: RecordModule, order: readonly RecordOrder[]): Ordering {
  if (order.length === 0) return NEWEST_FIRST;
  if (order.length > MAX_SORT_KEYS) throw badInput(`An order can have at most ${MAX_SORT_KEYS} keys.`);
  const keys = sortKeysOf(module);
  return new Ordering(
    order.flatMap(({ field, direction }) =>
      keys
        .filter((key) => key.property === field)
        .map((key) => ({ ...key, descending: direction === 'DESC' })),
    ),
  );
}
