import 'reflect-metadata';
import { Field, registerEnumType } from 'type-graphql';

export type TypeOf = NonNullable<Parameters<typeof Field>[0]>;
type FieldDecorator = ReturnType<typeof Field>;

/** `Field`, with the description that every field must have. */
export const NonNull = (type: TypeOf, description: string): FieldDecorator => Field(type, { description });

export const Nullable = (type: TypeOf, description: string): FieldDecorator =>
  Field(type, { description, nullable: true });

/** Registers an enum from the descriptions of its values. In resolvers each value is `internal(its name)`. */
export function describeEnum<Name extends string>(
  name: string,
  description: string,
  values: Readonly<Record<Name, string>>,
  internal = (value: Name): string => value,
): Record<string, string> {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, internal(value as Name)]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, { description: text }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}
