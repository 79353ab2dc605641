import { foldCase, quoted } from '../../../../access/text';
import type { Column } from '../../columns';
import { DELIMITERS, type ImportOptions } from '../../options';
import { InvalidFile, invalidFile } from '../import-errors';
import { MAX_COLUMNS, parseRows } from './rows';

/** The header is looked for this far into the file. */
const SEARCHED_ROWS = 30;
const SEARCHED_BYTES = 64 * 2 ** 10;

export interface Heading {
  /** As the file spells it. */
  readonly title: string;
  readonly column: Column | undefined;
}

export interface Header {
  readonly headings: readonly Heading[];
  readonly delimiter: string;
  readonly row: number;
  /** Where in the bytes the data begins. */
  readonly end: number;
}

const loosely = (title: string): string => foldCase(title).replace(/[^\p{L}\p{N}]/gu, '');

/** A column's own name outranks another's key or label. A title that fits two equally well names neither. */
function columnFinder(columns: readonly Column[]): (title: string) => Column | undefined {
  const indexes = [
    ({ name }: Column) => name,
    ({ property, custom }: Column) => (custom ? '' : property),
    ({ custom }: Column) => custom?.key ?? '',
    ({ custom }: Column) => custom?.label ?? '',
  ].map((spell) => {
    const index = new Map<string, Column | null>();
    for (const column of columns) {
      const key = loosely(spell(column));
      if (key) index.set(key, index.has(key) ? null : column);
    }
    return index;
  });
  const exact = new Map(columns.map((column) => [column.name, column]));
  return (title) => {
    const key = loosely(title);
    return exact.get(title) ?? indexes.find((index) => index.has(key))?.get(key) ?? undefined;
  };
}

const knownIn = ({ headings }: Header): number =>
  new Set(headings.flatMap(({ column }) => column ?? [])).size;
const hasName = ({ headings }: Header): boolean => headings.some(({ column }) => column?.name === 'name');

function requireUsable(header: Header | undefined): asserts header {
  if (!header || !hasName(header)) {
    const titles = header?.headings.map(({ title }) => title).join(', ');
    const message = `The header must have a column "name", but ${titles ? `it reads ${quoted(titles)}` : 'there is no header'}.`;
    throw new InvalidFile([{ row: header?.row ?? null, column: 'name', message }]);
  }
  const { headings, row } = header;
  if (headings.length > MAX_COLUMNS)
    throw invalidFile(`A file can have at most ${MAX_COLUMNS} columns.`, row);
}

/** Whatever is above the header is skipped as a title, which must not befall the records of another table. */
function requireNoTableAbove(header: Header, candidates: readonly Header[]): void {
  const above = candidates.filter(({ delimiter, row }) => delimiter === header.delimiter && row < header.row);
  const earlier = above.find(
    (candidate) =>
      hasName(candidate) &&
      knownIn(candidate) > Math.max(1, candidate.headings.length / 2) &&
      above.some(({ row, headings }) => row > candidate.row && headings.length > 1),
  );
  if (earlier)
    throw invalidFile(
      `This row and row ${earlier.row} are both headers. Send one table at a time.`,
      header.row,
    );
}

/** Finds the header and the delimiter together: the first row that, split by it, names the most columns. */
export async function findHeader(
  utf8: Buffer,
  columns: readonly Column[],
  options: ImportOptions,
): Promise<Header> {
  const findColumn = columnFinder(columns);
  const candidates: Header[] = [];
  let syntaxError: InvalidFile | undefined;
  for (const delimiter of options.delimiter ? [DELIMITERS[options.delimiter]] : Object.values(DELIMITERS)) {
    await parseRows(utf8.subarray(0, SEARCHED_BYTES), { delimiter }, ({ cells, row, end }) => {
      if (row > SEARCHED_ROWS || end >= SEARCHED_BYTES) return;
      const titles = cells
        .slice(0, cells.findLastIndex((cell) => cell.trim()) + 1)
        .map((cell) => cell.trim());
      const headings = titles.map((title) => ({ title, column: findColumn(title) }));
      if (headings.length > 0) candidates.push({ headings, delimiter, row, end });
    }).catch((error: unknown) => {
      // With the wrong delimiter, or cut off here, a sound file looks broken too.
      if (!(error instanceof InvalidFile)) throw error;
      syntaxError ??= error;
    });
  }
  const [header] = candidates.sort(
    (a, b) =>
      Number(hasName(b)) - Number(hasName(a)) ||
      knownIn(b) - knownIn(a) ||
      a.row - b.row ||
      b.headings.length - a.headings.length,
  );
  if (!header && syntaxError) throw syntaxError;
  requireUsable(header);
  requireNoTableAbove(header, candidates);
  return header;
}
