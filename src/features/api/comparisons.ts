import { ID, InputType } from 'type-graphql';
import { Nullable } from './decorators';
import { DateScalar, DateTimeScalar, DecimalScalar } from './scalars';

const IS_NULL = 'True matches an empty field, false one that has a value.';

@InputType({ description: 'Conditions on text. All that are given must hold.' })
export class StringFilter {
  @Nullable(() => String, 'Exactly this text, trimmed as the field is. Blank text matches an empty field.')
  eq?: string | null;

  @Nullable(() => [String], 'One of these, each read as `eq` is.')
  in?: string[] | null;

  @Nullable(() => String, 'Holds this text, ignoring case in any script. % and _ are plain characters.')
  contains?: string | null;

  @Nullable(() => Boolean, IS_NULL)
  isNull?: boolean | null;
}

@InputType({ description: 'Conditions on a reference. All that are given must hold.' })
export class IdFilter {
  @Nullable(() => ID, 'This id.')
  eq?: string | null;

  @Nullable(() => [ID], 'One of these ids.')
  in?: string[] | null;

  @Nullable(() => Boolean, IS_NULL)
  isNull?: boolean | null;
}

@InputType({ description: 'Conditions on an amount. All that are given must hold.' })
export class DecimalFilter {
  @Nullable(() => DecimalScalar, 'Exactly this.')
  eq?: string | null;

  @Nullable(() => DecimalScalar, 'This or more.')
  gte?: string | null;

  @Nullable(() => DecimalScalar, 'This or less.')
  lte?: string | null;

  @Nullable(() => Boolean, IS_NULL)
  isNull?: boolean | null;
}

@InputType({ description: 'Conditions on a day. All that are given must hold.' })
export class DateFilter {
  @Nullable(() => DateScalar, 'On this day.')
  eq?: string | null;

  @Nullable(() => DateScalar, 'On this day or later.')
  gte?: string | null;

  @Nullable(() => DateScalar, 'On this day or earlier.')
  lte?: string | null;

  @Nullable(() => Boolean, IS_NULL)
  isNull?: boolean | null;
}

@InputType({ description: 'Conditions on an instant. All that are given must hold.' })
export class DateTimeFilter {
  @Nullable(() => DateTimeScalar, 'Then or later.')
  gte?: string | null;

  @Nullable(() => DateTimeScalar, 'Then or earlier.')
  lte?: string | null;

  @Nullable(() => Boolean, IS_NULL)
  isNull?: boolean | null;
}
