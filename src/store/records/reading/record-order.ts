import { type CustomField, customName, findCustomField } from '../../../access/deciding/custom-fields';
import { badInput } from '../../../access/refusal';
import { raw, type Sql, sql } from '../../../postgres/sql';
import { isGiven } from '../../paging/conditions';
import { collationFor, NEWEST_FIRST, Ordering, type SortKey } from '../../paging/ordering';
import type { Reader } from '../../tenancy/reader';
import type { RecordModule } from '../catalog';

const MAX_SORT_KEYS = 3;

export interface RecordOrder {
  /** The `property` of one of the module's sort keys, `status` or `custom`. */
  readonly field: string;
  /** For `custom`. */
  readonly key?: string | null;
  readonly direction?: 'ASC' | 'DESC' | null;
}

export function sortKeysOf(module: RecordModule): SortKey[] {
  return [
    { property: 'name', type: 'text' },
    { property: 'createdAt', type: 'timestamptz' },
    { property: 'updatedAt', type: 'timestamptz' },
    ...module.ownFields
      .filter((field) => field.kind !== 'link' && field.kind !== 'longText')
      .map(({ property, type, indexed }) => ({
        property,
        type,
        nullable: true,
        isCut: indexed && type === 'text',
      })),
  ];
}

/** Its name in permissions. */
export const fieldNamedBy = ({ field, key }: RecordOrder): string =>
  field === 'custom' ? customName(key ?? '') : field;

export const isOrderedAsNumber = ({ type }: CustomField): boolean => type === 'NUMBER' || type === 'DATE';

/** As `record_values` has it, where it has it. Another module may use the same key for another type. */
function customValueOf(field: CustomField, alias: string): Sql {
  const text = sql`(${raw(alias)}.custom ->> ${field.key}::text)`;
  if (!isOrderedAsNumber(field)) return sql`(${text} COLLATE "und-x-icu")`;
  const digits = field.type === 'DATE' ? sql`replace(${text}, '-', '')` : text;
  return sql`(CASE WHEN ${raw(alias)}.module = ${field.module} THEN ${digits}::numeric END)`;
}

function keyFor(
  { actor, organizationId }: Reader,
  module: RecordModule,
  order: RecordOrder,
  place: number,
): SortKey {
  const name = fieldNamedBy(order);
  const computedKey = { property: `sortKey${place}`, nullable: true };
  if (isGiven(order.key) !== (order.field === 'custom'))
    throw badInput('An order takes a "key" when its field is CUSTOM, and only then.');
  if (order.field === 'custom') {
    const field = findCustomField(actor.model.customFieldsOf(module.key), order.key ?? '');
    const computed = { name, of: (alias: string) => customValueOf(field, alias) };
    return { ...computedKey, type: isOrderedAsNumber(field) ? 'numeric' : 'text', computed };
  }
  const statuses = sql`ARRAY(
    SELECT id FROM statuses WHERE organization_id = ${organizationId} AND module = ${module.key} ORDER BY position, id)`;
  const placeOfStatus = (alias: string): Sql =>
    sql`array_position(${statuses}, ${raw(alias)}.status_id)::numeric`;
  return (
    sortKeysOf(module).find(({ property }) => property === order.field) ?? {
      ...computedKey,
      type: 'numeric',
      computed: { name, of: placeOfStatus },
    }
  );
}

export function orderingOf(reader: Reader, module: RecordModule, orders: readonly RecordOrder[]): Ordering {
  if (orders.length === 0) return NEWEST_FIRST;
  if (orders.length > MAX_SORT_KEYS) throw badInput(`An order can have at most ${MAX_SORT_KEYS} keys.`);
  const collation = collationFor(reader.actor.model.locale.language);
  return new Ordering(
    orders.map((order, place) => {
      const key = keyFor(reader, module, order, place);
      return { ...key, descending: order.direction === 'DESC', ...(key.type === 'text' && { collation }) };
    }),
  );
}
