import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import type { FieldFragment } from '../generated/graphql';
import { useTexts } from '../texts/language';
import { fieldLabel, type Value } from './field-value';

const PERIODS = [
  ['startsAt', 'endsAt'],
  ['startsOn', 'endsOn'],
  ['startsOn', 'dueOn'],
];

interface Props {
  fields: readonly FieldFragment[];
  valueIn: (field: FieldFragment) => Value;
}

/** The API takes an end before its start, since either may be hidden from the writer. So this only warns. */
export function PeriodWarning({ fields, valueIn }: Props): ReactNode {
  const t = useTexts();
  const timeIn = (field: FieldFragment): number => {
    const value = valueIn(field);
    return typeof value === 'string' ? Date.parse(value) : NaN;
  };
  return PERIODS.map((names) => {
    const [start, end] = names.map((name) => fields.find((field) => field.name === name));
    return (
      start &&
      end &&
      timeIn(end) < timeIn(start) && (
        <Alert key={end.name} color="yellow">
          {t.records.endsBeforeStart(fieldLabel(t, end), fieldLabel(t, start))}
        </Alert>
      )
    );
  });
}
