import { type ClassType, ID } from 'type-graphql';
import { z } from 'zod';
import { MAX_TEXT_LENGTH } from '../../access/text';
import type { FieldKind } from '../../store/records/catalog';
import { DateFilter, DateTimeFilter, DecimalFilter, IdFilter, StringFilter } from '../api/comparisons';
import type { TypeOf } from '../api/decorators';
import { DateScalar, DateTimeScalar, DecimalScalar } from '../api/scalars';
import { line, MAX_LINE_LENGTH, text } from '../api/validation';

interface KindInApi {
  readonly scalar: TypeOf;
  readonly filter: ClassType;
  /** What the scalar has not checked already. */
  readonly value: z.ZodType<string | null>;
}

export const FIELD_KINDS: Record<FieldKind, KindInApi> = {
  text: { scalar: () => String, filter: StringFilter, value: line(MAX_LINE_LENGTH) },
  longText: { scalar: () => String, filter: StringFilter, value: text(MAX_TEXT_LENGTH) },
  decimal: { scalar: () => DecimalScalar, filter: DecimalFilter, value: z.string() },
  date: { scalar: () => DateScalar, filter: DateFilter, value: z.string() },
  dateTime: { scalar: () => DateTimeScalar, filter: DateTimeFilter, value: z.string() },
  status: { scalar: () => ID, filter: IdFilter, value: z.string() },
  link: { scalar: () => ID, filter: IdFilter, value: z.string() },
};
