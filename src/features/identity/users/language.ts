import { isPolish } from '../../../access/text';

/** The languages that Ambit's own texts come in. */
export type Language = 'en' | 'pl';

export const spokenLanguage = (tag: string): Language => (isPolish(tag) ? 'pl' : 'en');

export function canonicalLanguage(tag: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(tag)[0];
  } catch {
    return undefined;
  }
}
