import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  isEnumType,
  isSpecifiedScalarType,
  lexicographicSortSchema,
  printSchema,
} from 'graphql';
import { Client } from '../support/client';

const published = readFileSync(join(__dirname, '../../schema.graphql'), 'utf8');

test('schema.graphql is what the server serves (`npm run schema` rewrites it)', async () => {
  const { data } = await new Client().request(getIntrospectionQuery({ specifiedByUrl: true }));
  expect(`${printSchema(lexicographicSortSchema(buildClientSchema(data)))}\n`).toBe(published);
});

test('every type, field and enum value is described', () => {
  const types = Object.values(buildSchema(published).getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const undescribed = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members].filter((item) => !item.description).map((item) => `${type.name} ${item.name}`);
  });
  expect(types.length).toBeGreaterThan(100);
  expect(undescribed).toEqual([]);
});
