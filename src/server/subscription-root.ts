import { GraphQLError, type GraphQLSchema, parse, validate, type ValidationRule } from 'graphql';

const noDirectiveAtRoot: ValidationRule = (context) => ({
  Directive(node) {
    if (context.getParentType() !== context.getSchema().getSubscriptionType()) return;
    throw new GraphQLError("A subscription's root field cannot have a directive.", {
      nodes: node,
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    });
  },
});

/** graphql-js crashes, in validation or later, when `@skip` or `@include` could leave a subscription without its field. */
export function checkSubscriptionRoot(schema: GraphQLSchema, query: unknown): void {
  if (typeof query !== 'string' || !query.includes('subscription') || !query.includes('@')) return;
  let document;
  try {
    document = parse(query);
  } catch {
    // A syntax error is reported later.
    return;
  }
  validate(schema, document, [noDirectiveAtRoot]);
}
