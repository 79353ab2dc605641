import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import type { Selection } from '../../store/records/reading/record-reader';

/** The fields on the way from a connection to its rows. */
const WRAPPERS = new Set(['nodes', 'edges', 'node']);

const known = new WeakMap<readonly FieldNode[], Selection>();

function fieldsBelow(parents: readonly FieldNode[], { fragments }: GraphQLResolveInfo): FieldNode[] {
  const fields: FieldNode[] = [];
  const pending = new Set<SelectionSetNode | undefined>(parents.map((node) => node.selectionSet));
  for (const selectionSet of pending) {
    for (const selection of selectionSet?.selections ?? []) {
      if (selection.kind === Kind.FRAGMENT_SPREAD) pending.add(fragments[selection.name.value]?.selectionSet);
      else if (selection.kind === Kind.INLINE_FRAGMENT || WRAPPERS.has(selection.name.value))
        pending.add(selection.selectionSet);
      else fields.push(selection);
    }
  }
  return fields;
}

const namesOf = (fields: readonly FieldNode[]): Set<string> => new Set(fields.map(({ name }) => name.value));

/** What a query may ask of a connection's records, whatever its variables. */
export function selectedOnRows(info: GraphQLResolveInfo): Selection {
  let selection = known.get(info.fieldNodes);
  if (!selection) {
    const fields = fieldsBelow(info.fieldNodes, info);
    const creators = fields.filter(({ name }) => name.value === 'createdBy');
    selection = {
      fields: namesOf(fields),
      ofCreator: creators.length > 0 ? namesOf(fieldsBelow(creators, info)) : undefined,
    };
    known.set(info.fieldNodes, selection);
  }
  return selection;
}
