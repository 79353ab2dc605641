import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type ClassType, type NonEmptyArray } from 'type-graphql';
import { features } from '../features';
import { guard } from './shield';

const ROOT_DESCRIPTIONS = {
  Query: 'Reads. Requests carry `Authorization: Bearer <token>`.',
  Mutation: 'Changes. One that is refused changes nothing.',
};

export function createSchema(): GraphQLSchema {
  const resolvers = features.flatMap((feature) => feature.resolvers) as NonEmptyArray<ClassType>;
  const schema = buildSchemaSync({ resolvers, validate: false, skipCheck: true });
  for (const [name, description] of Object.entries(ROOT_DESCRIPTIONS)) {
    Object.assign(schema.getType(name) ?? {}, { description });
  }
  return guard(
    schema,
    features.map((feature) => feature.rules),
  );
}
