import { z } from 'zod';
import { cleanLine } from '../clean-text';
import { badInput } from '../refusal';
import { fitsIn, isStorable, quoted, UNSTORABLE } from '../text';
import type { ModuleKey } from './permission';

export const MAX_CUSTOM_FIELDS = 100;
export const MAX_CUSTOM_TEXT_LENGTH = 1000;

export type CustomFieldType = 'TEXT' | 'NUMBER' | 'BOOLEAN' | 'DATE';
export type CustomValue = string | number | boolean;

export interface CustomField {
  readonly id: string;
  readonly module: ModuleKey;
  readonly key: string;
  readonly label: string;
  readonly type: CustomFieldType;
}

/** Its name in permissions and errors. */
export const customName = (key: string): string => `custom.${key}`;

const TYPES: Record<CustomFieldType, { expected: string; schema: z.ZodType<CustomValue | null> }> = {
  TEXT: {
    expected: `text of at most ${MAX_CUSTOM_TEXT_LENGTH} characters, and ${UNSTORABLE}`,
    schema: z
      .string()
      .trim()
      .refine((text) => fitsIn(text, MAX_CUSTOM_TEXT_LENGTH) && isStorable(text))
      .transform(cleanLine),
  },
  NUMBER: { expected: 'a number', schema: z.number() },
  BOOLEAN: { expected: 'true or false', schema: z.boolean() },
  DATE: {
    expected: 'a real day such as "2026-01-31"',
    schema: z.iso.date().refine((day) => !day.startsWith('0000')),
  },
};

export function findCustomField(fields: readonly CustomField[], key: string): CustomField {
  const field = fields.find((candidate) => candidate.key === key);
  if (!field)
    throw badInput(`There is no custom field ${quoted(key)}. The customFields query lists those there are.`);
  return field;
}

/** The value as it is stored: null for blank text. */
export function customValue({ key, type }: CustomField, value: unknown): CustomValue | null {
  const { data } = TYPES[type].schema.safeParse(value);
  if (data === undefined)
    throw badInput(`"${customName(key)}" must be ${TYPES[type].expected}.`, { field: customName(key) });
  return data;
}

/** Checks a patch of custom values, in which null clears a key. */
export function customPatch(
  fields: readonly CustomField[],
  patch: unknown,
): Record<string, CustomValue | null> {
  if (typeof patch !== 'object' || patch === null || Array.isArray(patch)) {
    throw badInput('"custom" must be an object of values by key. To clear one, set its key to null.', {
      field: 'custom',
    });
  }
  return Object.fromEntries(
    Object.entries(patch)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => {
        const field = findCustomField(fields, key);
        return [key, value === null ? null : customValue(field, value)];
      }),
  );
}
