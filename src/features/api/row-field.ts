import { type GraphQLSchema, isObjectType } from 'graphql';
import { Extensions, FieldResolver } from 'type-graphql';
import type { Context } from './context';
import type { TypeOf } from './decorators';

type RowResolver = (row: unknown, context: Context) => unknown;

/**
 * `FieldResolver` for a field that is read on every row of a page. Its method takes `(row, context)` and no `this`,
 * and is called without type-graphql's gathering of parameters, which costs more than such a method does.
 */
export function RowField(
  type: TypeOf,
  options: { description: string; nullable?: boolean },
): MethodDecorator {
  return (prototype, name, descriptor) => {
    FieldResolver(type, options)(prototype, name, descriptor);
    Extensions({ rowResolver: descriptor.value })(prototype, name, descriptor);
  };
}

export function connectRowFields(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      const resolver = field.extensions.rowResolver as RowResolver | undefined;
      if (resolver) field.resolve = (row, _args, context: Context) => resolver(row, context);
    }
  }
}
