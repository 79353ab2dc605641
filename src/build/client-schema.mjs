// Writes what the cache set-up in src/client needs to know of schema.graphql.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, getNullableType, isAbstractType, isIntrospectionType, isObjectType } from 'graphql';
import { root } from './run.mjs';
import { CLIENT_SCHEMA } from './targets.mjs';

const schema = buildSchema(readFileSync(join(root, 'schema.graphql'), 'utf8'));
const types = Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type));
const objects = types.filter(isObjectType);
const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];

const namesOf = (items) => items.map(({ name }) => name);
const has = (type, field) => isObjectType(type) && field in type.getFields();
const listsOf = (object) =>
  Object.values(object.getFields()).filter(({ type }) => has(getNullableType(type), 'pageInfo'));

const possibleTypes = Object.fromEntries(
  types.filter(isAbstractType).map((type) => [type.name, namesOf(schema.getPossibleTypes(type))]),
);
const listFields = Object.fromEntries(
  objects.map((type) => [type.name, namesOf(listsOf(type))]).filter(([, names]) => names.length > 0),
);
const typesWithoutId = namesOf(
  objects.filter((type) => !roots.includes(type) && !has(type, 'id') && !has(type, 'pageInfo')),
);

mkdirSync(join(root, CLIENT_SCHEMA), { recursive: true });
writeFileSync(
  join(root, CLIENT_SCHEMA, 'schema.ts'),
  Object.entries({ possibleTypes, listFields, typesWithoutId })
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value, null, 2)};\n`)
    .join('\n'),
);
