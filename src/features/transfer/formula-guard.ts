/**
 * What a spreadsheet may run as a formula, and text that is nothing but space, which an import would take for an
 * empty cell. Apostrophes in front count too, or `'=1` and the guarded `=1` could not be told apart.
 */
const NEEDS_GUARD = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n]|\s+$)/;

export const guardText = (text: string): string => (NEEDS_GUARD.test(text) ? `'${text}` : text);

/** Undoes `guardText`, and leaves any other apostrophe alone, as in `'s-Hertogenbosch`. */
export const unguardText = (cell: string): string =>
  cell.startsWith("'") && NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
