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

const NAMES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });

/** A word such as "polski" has the form of a tag too. */
export const isKnownLanguage = (tag: string): boolean => NAMES.of(tag.split('-')[0] ?? tag) !== undefined;
