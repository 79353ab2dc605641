import { badInput, type Refusal } from '../../../../access/refusal';
import { quoted } from '../../../../access/text';
import type { Column } from '../../columns';
import type { ImportOptions } from '../../options';
import { isCurrencySign } from '../cells/currencies';
import { type ImportError, InvalidFile, invalidFile, isFull } from '../import-errors';
import { toUtf8 } from './encoding';
import { findHeader, type Header, type Heading } from './header';
import { parseRows } from './rows';

export const MAX_IMPORT_BYTES = 50 * 2 ** 20;
const MAX_IMPORT_ROWS = 200_000;

export const tooLarge = (): Refusal =>
  badInput(
    `An import can have at most ${MAX_IMPORT_BYTES / 2 ** 20} MiB and ${MAX_IMPORT_ROWS.toLocaleString('en')} rows. Split the file.`,
    { maxBytes: MAX_IMPORT_BYTES, maxRows: MAX_IMPORT_ROWS },
  );

export interface SheetColumn {
  readonly title: string;
  readonly column: Column;
  /** By the position of the row in `Sheet.rows`. An empty cell is a hole. */
  readonly cells: (string | undefined)[];
}

/** A file as text, not yet understood. */
export interface Sheet {
  /** The numbers of the rows that hold data. */
  readonly rows: readonly number[];
  readonly columns: readonly SheetColumn[];
  readonly ignoredColumns: readonly string[];
  /** The rows that do not have the header's shape. They are not among `rows`. */
  readonly errors: readonly ImportError[];
}

const isBlank = (cell: string): boolean => cell.trim() === '';

function shapeFault({ headings }: Header, cells: readonly string[]): string | undefined {
  if (cells.length > headings.length && !cells.slice(headings.length).every(isBlank)) {
    const remedy =
      headings.length === 1 ? 'name the separator, as in delimiter=semicolon' : 'name every column';
    return `This row has more cells than the header's ${headings.length}. Put quotes around a cell that holds the separator, or ${remedy}.`;
  }
  if (headings.length === 1) return undefined;
  if (cells.length === 1)
    return `This row has no separator, though the header has ${headings.length} columns. Remove it if it is a note, or add the missing cells.`;
  return repeatsHeader(headings, cells) ? 'This row repeats the header. Remove it.' : undefined;
}

/** The header of a second table may have fewer columns, or have them in another order. */
function repeatsHeader(headings: readonly Heading[], cells: readonly string[]): boolean {
  const name = headings.find(({ column }) => column?.name === 'name');
  if (!name || !cells.includes(name.title)) return false;
  const filled = new Set(cells.filter((cell) => !isBlank(cell)));
  return filled.size > 1 && [...filled].every((cell) => headings.some(({ title }) => title === cell));
}

function requireDistinct(columns: readonly SheetColumn[], row: number): void {
  const errors = columns.flatMap((source) => {
    const first = columns.find(({ column }) => column === source.column);
    if (!first || first === source) return [];
    const message = `This column and ${quoted(first.title)} both give "${first.column.name}". Remove or rename one.`;
    return { row, column: source.title, message };
  });
  if (errors.length > 0) throw new InvalidFile(errors);
}

export async function readSheet(
  file: Buffer,
  known: readonly Column[],
  options: ImportOptions,
): Promise<Sheet> {
  const utf8 = await toUtf8(file, options.encoding);
  if (utf8.length === 0) throw invalidFile('The file is empty. Send it as the body of the request.');
  const header = await findHeader(utf8, known, options);

  const rows: number[] = [];
  const errors: ImportError[] = [];
  const read = header.headings.map((heading) => ({ ...heading, cells: [] as string[], filled: false }));
  let blankRows = 0;
  const layout = { delimiter: header.delimiter, rowsBefore: header.row };
  await parseRows(utf8.subarray(header.end), layout, ({ cells, row }) => {
    if (cells.every(isBlank)) {
      if (++blankRows > MAX_IMPORT_ROWS)
        throw invalidFile('The file has too many rows of bare separators. Delete its empty rows.', row);
      return;
    }
    const message = shapeFault(header, cells);
    if (message) {
      errors.push({ row, column: null, message });
      if (isFull(errors)) throw new InvalidFile(errors);
      return;
    }
    if (rows.length === MAX_IMPORT_ROWS) throw tooLarge();
    read.forEach((target, index) => {
      const cell = cells[index];
      if (cell === undefined || isBlank(cell)) return;
      target.filled = true;
      if (target.column && target.column.kind !== 'stamp') target.cells[rows.length] = cell;
    });
    rows.push(row);
  });

  const columns: SheetColumn[] = [];
  const ignoredColumns: string[] = [];
  // An empty name column is kept, so that each row is reported as nameless.
  const names = read.filter(({ column }) => column?.name === 'name');
  const name = names.find(({ filled }) => filled) ?? names[0];
  // A currency is written under the right to the amount, which a file without amounts does not need.
  const hasAmounts = read.some(({ column, filled }) => filled && column?.kind === 'decimal');
  read.forEach(({ title, column, cells, filled }, index) => {
    const isRead = column?.kind === 'currency' ? hasAmounts && cells.some(isCurrencySign) : cells.length > 0;
    if (column && (isRead || read[index] === name)) columns.push({ title, column, cells });
    else if (title || filled) ignoredColumns.push(title || `(column ${index + 1})`);
  });
  requireDistinct(columns, header.row);
  return { rows, columns, ignoredColumns, errors };
}
