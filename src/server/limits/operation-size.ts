import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../database/page';
import { tooComplex } from './request-shape';

export const MAX_DEPTH = 20;
export const MAX_ALIASES = 500;
export const MAX_FIELDS = 5000;
export const MAX_COST = 500_000;

/** Lists without pages, such as assignees or child roles, are counted as this long. */
const ASSUMED_LIST_SIZE = 10;

type Variables = Readonly<Record<string, unknown>>;

export interface OperationSize {
  /** With fragments spread out, and once for each type that an interface can be. */
  readonly fieldCount: number;
  /** How many values the answer could hold: page sizes multiplied through the nesting. */
  cost(variables: Variables): number;
}

type Cost = OperationSize['cost'];

/** Refuses an operation past a limit that does not depend on its variables. It stops counting there, so it is quick. */
export function measureOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): OperationSize {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition);
  }
  const defaults = new Map(
    operation.variableDefinitions?.map(({ variable, defaultValue }) => [
      variable.name.value,
      defaultValue && valueFromASTUntyped(defaultValue),
    ]),
  );
  let [selections, aliases, fieldCount, variants] = [0, 0, 0, 1];

  const pageSize = (field: FieldNode): Cost => {
    const given = field.arguments?.find(({ name }) => name.value === 'first')?.value;
    return (variables) => {
      const size: unknown =
        given?.kind === Kind.VARIABLE && variables[given.name.value] === undefined
          ? defaults.get(given.name.value)
          : given && valueFromASTUntyped(given, variables);
      // A size out of range is refused later, as bad input.
      return typeof size === 'number' ? Math.min(Math.max(size, 0), MAX_PAGE_SIZE) : DEFAULT_PAGE_SIZE;
    };
  };

  const measureField = (
    field: FieldNode,
    parent: GraphQLNamedType | undefined,
    depth: number,
    rows: Cost,
  ): Cost => {
    if (field.alias && ++aliases > MAX_ALIASES)
      throw tooComplex('aliases', `A query can have at most ${MAX_ALIASES} aliases. Split it.`);
    if (depth > MAX_DEPTH) throw tooComplex('depth', `A query can be at most ${MAX_DEPTH} fields deep.`);
    fieldCount += variants;
    if (!field.selectionSet) return () => 1;

    // Introspection has no entry here. Its lists count once: graphql-js limits how deeply they nest.
    const type =
      isObjectType(parent) || isInterfaceType(parent)
        ? parent.getFields()[field.name.value]?.type
        : undefined;
    const named = getNamedType(type);
    const outer = variants;
    if (isInterfaceType(named)) variants *= schema.getPossibleTypes(named).length;
    const inner = measureSet(field.selectionSet, named, depth + 1, pageSize(field));
    variants = outer;
    if (!isListType(getNullableType(type))) return (variables) => 1 + inner(variables);
    const length = parent?.name.endsWith('Connection') ? rows : () => ASSUMED_LIST_SIZE;
    return (variables) => 1 + length(variables) * inner(variables);
  };

  const measureSet = (
    set: SelectionSetNode,
    parent: GraphQLNamedType | undefined,
    depth: number,
    rows: Cost,
  ): Cost => {
    const costs = set.selections.map((selection): Cost => {
      if (++selections > MAX_FIELDS)
        throw tooComplex(
          'fields',
          `A query can select at most ${MAX_FIELDS} fields, with its fragments spread out.`,
        );
      if (selection.kind === Kind.FIELD) return measureField(selection, parent, depth, rows);
      const fragment =
        selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      const type = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent;
      return fragment ? measureSet(fragment.selectionSet, type, depth, rows) : () => 0;
    });
    return (variables) => costs.reduce((sum, cost) => sum + cost(variables), 0);
  };

  const cost = measureSet(
    operation.selectionSet,
    schema.getRootType(operation.operation) ?? undefined,
    1,
    () => 1,
  );
  return { fieldCount, cost };
}

export function checkCost(size: OperationSize, variables: Variables): void {
  const cost = size.cost(variables);
  if (cost <= MAX_COST) return;
  throw tooComplex(
    'cost',
    `This query could return ${cost} values, and the limit on its cost is ${MAX_COST}. Ask for smaller nested pages with "first".`,
  );
}
