/** For comparing names without regard to case. Lowering first makes `ẞ`, `ß` and `SS` one. */
export const foldCase = (text: string): string => text.normalize('NFC').toLowerCase().toUpperCase();

/** PostgreSQL cannot store NUL, and would silently replace half of a surrogate pair. */
export const isStorable = (text: string): boolean => text.isWellFormed() && !text.includes('\0');

/** Counts characters as PostgreSQL does: an emoji is one, not two. */
export const lengthOf = (text: string): number => Array.from(text).length;

export const UNSTORABLE = 'must not contain a NUL character or broken Unicode';

/** Users' text inside a message, cut so that an error never echoes a large input. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

const dictionary = new Intl.Collator('und');

export const byName = (a: { name: string }, b: { name: string }): number =>
  dictionary.compare(a.name, b.name);
