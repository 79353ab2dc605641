export type Arguments = Readonly<Record<string, unknown>> | null;

/** As much of graphql-js's `SelectionNode` as is read here. */
export interface Selection {
  readonly alias?: { readonly value: string };
  readonly name?: { readonly value: string };
  readonly selectionSet?: { readonly selections: readonly Selection[] };
}

function outline({ alias, name, selectionSet }: Selection): string {
  // Apollo adds `__typename` to a document on some paths and not on others.
  const inner = selectionSet?.selections.map(outline).filter((part) => part !== '__typename');
  return `${alias ? `${alias.value}:` : ''}${name?.value ?? '...'}${inner ? `{${inner.join()}}` : ''}`;
}

const withSortedKeys = (_key: string, value: unknown): unknown =>
  value && Object.getPrototypeOf(value) === Object.prototype
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/**
 * Tells one list from another: by every argument but those of paging, and by what is selected. If two selections
 * shared a list, a page loaded for one would lack the other's fields, and the other would load the list anew.
 */
export function listKey(args: Arguments, { field }: { readonly field: Selection | null }): string {
  const { first, after, ...criteria } = args ?? {};
  return `${JSON.stringify(criteria, withSortedKeys)}${field ? outline(field) : ''}`;
}
