import {
  type ArgumentNode,
  type DocumentNode,
  type ExecutionResult,
  type FieldNode,
  getArgumentValues,
  getVariableValues,
  type GraphQLField,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  parseType,
  separateOperations,
  TypeInfo,
  type VariableNode,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Context } from '../../features/api/context';

/** Gives the data, or undefined if graphql-js must answer instead. */
export type CompiledQuery = (
  variables: Readonly<Record<string, unknown>>,
  context: Context,
) => Promise<ExecutionResult['data']>;

interface FieldWithArguments {
  readonly definition: GraphQLField<unknown, unknown>;
  readonly node: FieldNode;
}

const variableFor = (field: number, argument: string): VariableNode => ({
  kind: Kind.VARIABLE,
  name: { kind: Kind.NAME, value: `field${field}_${argument}` },
});

/**
 * graphql-jit writes aliases into its code as names, where they can clash, and evaluates directives in its own way.
 * It gains nothing measurable on a mutation, which could also not be run a second time.
 */
function isCompilable(document: DocumentNode, { operation }: OperationDefinitionNode): boolean {
  let compilable = operation === OperationTypeNode.QUERY;
  visit(document, {
    Directive: () => void (compilable = false),
    Field: ({ alias, name }) => void (compilable &&= !alias && !/^__(schema|type)$/.test(name.value)),
  });
  return compilable;
}

/** Makes each argument an untyped variable of our own naming, so that graphql-jit reads none of the caller's input. */
function withoutInput(
  schema: GraphQLSchema,
  document: DocumentNode,
): { bare: DocumentNode; fields: FieldWithArguments[] } {
  const types = new TypeInfo(schema);
  const fields: FieldWithArguments[] = [];
  const variables: VariableNode[] = [];
  const replaceArguments = (node: FieldNode): FieldNode | undefined => {
    const definition = types.getFieldDef();
    if (!definition || !node.arguments?.length) return undefined;
    const index = fields.push({ definition, node }) - 1;
    const replaced = node.arguments.map(({ name }): ArgumentNode => {
      const value = variableFor(index, name.value);
      variables.push(value);
      return { kind: Kind.ARGUMENT, name, value };
    });
    return { ...node, arguments: replaced };
  };
  const replaced = visit(document, visitWithTypeInfo(types, { Field: { leave: replaceArguments } }));
  const variableDefinitions = variables.map((variable) => ({
    kind: Kind.VARIABLE_DEFINITION,
    variable,
    type: parseType('JSON', { noLocation: true }),
  }));
  return {
    bare: visit(replaced, { OperationDefinition: (node) => ({ ...node, variableDefinitions }) }),
    fields,
  };
}

/** The values of the variables that `withoutInput` made, as graphql-js reads them. Undefined if it would refuse one. */
function readInput(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  fields: readonly FieldWithArguments[],
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown> | undefined {
  const { coerced } = getVariableValues(schema, variableDefinitions, given, { maxErrors: 1 });
  if (!coerced) return undefined;
  const values: Record<string, unknown> = {};
  try {
    fields.forEach(({ definition, node }, index) => {
      for (const [name, value] of Object.entries(getArgumentValues(definition, node, coerced)))
        values[variableFor(index, name).name.value] = value;
    });
  } catch {
    return undefined;
  }
  return values;
}

/**
 * Generates code that assembles a query's answer. graphql-js keeps everything in which two executors could differ: it
 * reads the input, and it answers whenever there is an error. Undefined for an operation that is left to it altogether.
 */
export function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): CompiledQuery | undefined {
  const own = separateOperations(document)[operation.name?.value ?? ''];
  if (!own || !isCompilable(own, operation)) return undefined;
  const { bare, fields } = withoutInput(schema, own);
  const compiled = compileQuery(schema, bare);
  if (!isCompiledQuery(compiled)) return undefined;

  return async (variables, context) => {
    const input = readInput(schema, operation, fields, variables);
    if (!input) return undefined;
    const { data, errors } = await compiled.query(undefined, context, input);
    if (!errors) return data;
    context.forgetAnswer();
    return undefined;
  };
}
