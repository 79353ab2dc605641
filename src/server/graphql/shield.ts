import { type GraphQLSchema, isObjectType } from 'graphql';
import { applyMiddleware, type IMiddlewareTypeMap } from 'graphql-middleware';
import { deny, shield } from 'graphql-shield';
import type { Rule, Rules } from '../../features/api/rules';

const ROOT_TYPES = ['Query', 'Mutation', 'Subscription'] as const;

/** Puts each root field behind its rule, and refuses a schema in which one has none. */
export function guard(schema: GraphQLSchema, ruleSets: readonly Rules[]): GraphQLSchema {
  const tree: Record<string, Record<string, Rule>> = {};
  for (const typeName of ROOT_TYPES) {
    const type = schema.getType(typeName);
    if (!isObjectType(type)) continue;
    const rules = Object.fromEntries(ruleSets.flatMap((set) => Object.entries(set[typeName] ?? {})));
    const unguarded = Object.keys(type.getFields()).filter((field) => !Object.hasOwn(rules, field));
    if (unguarded.length > 0)
      throw new Error(`Expected a shield rule for ${typeName}: ${unguarded.join(', ')}`);
    tree[typeName] = rules;
  }

  // Without `debug`, shield would report a crash as a denial. Crashes are masked on their way out instead.
  const everyField = shield(tree, { fallbackRule: deny, debug: true }).generate(schema) as IMiddlewareTypeMap;
  // Below the root, the scoped store decides what is seen; wrapping those fields too would only cost time.
  const rootFields = Object.fromEntries(Object.entries(everyField).filter(([typeName]) => typeName in tree));
  return applyMiddleware(schema, rootFields);
}
