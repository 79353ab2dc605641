import { z } from 'zod';
import { badInput } from '../../access/refusal';
import { isStorable, UNSTORABLE } from '../../access/text';

export const MAX_NAME_LENGTH = 300;
export const MAX_LINE_LENGTH = 1000;
export const MAX_TEXT_LENGTH = 20_000;

/** Counts characters as PostgreSQL does: an emoji is one, not two. */
export const lengthOf = (value: string): number => Array.from(value).length;

/** The schema has checked the type already, so only null can be wrong with it. */
export const string = (): z.ZodString => z.string({ error: 'cannot be null' });

const bounded = (schema: z.ZodString, max: number): z.ZodString =>
  schema
    .refine(isStorable, UNSTORABLE)
    .refine((value) => value.length <= max || lengthOf(value) <= max, `can have at most ${max} characters`);

export const text = (max: number): z.ZodString => bounded(string(), max);

/** Trimmed, and not empty. */
export const requiredText = (max: number): z.ZodString =>
  bounded(string().trim().min(1, 'cannot be empty'), max);

export const name = requiredText(MAX_NAME_LENGTH);

/** Returns the cleaned input, or refuses it, naming the first field that is wrong. */
export function validate<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.join('.') ?? '';
  throw badInput(`"${field}" ${issue?.message ?? 'is not valid'}.`, { field });
}
