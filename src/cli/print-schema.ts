import { lexicographicSortSchema, printSchema } from 'graphql';
import { createSchema } from '../server/schema';

console.log(printSchema(lexicographicSortSchema(createSchema())));
