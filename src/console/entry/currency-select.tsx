import { NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useTexts } from '../texts/language';

/** Follows the language until the user chooses. */
export function CurrencySelect(): ReactNode {
  const { locale, usualCurrency, settings } = useTexts();
  const [chosen, setChosen] = useState<string>();
  const names = new Intl.DisplayNames(locale, { type: 'currency' });
  const codes = new Set([usualCurrency, ...Intl.supportedValuesOf('currency')]);
  return (
    <NativeSelect
      name="currency"
      label={settings.currency}
      data={[...codes].map((code) => ({ value: code, label: `${code} – ${names.of(code) ?? code}` }))}
      value={chosen ?? usualCurrency}
      onChange={(event) => setChosen(event.currentTarget.value)}
    />
  );
}
