import { lexicographicSortSchema, printSchema } from 'graphql';
import { createSchema } from '../server/graphql/schema';

console.log(printSchema(lexicographicSortSchema(createSchema())));
