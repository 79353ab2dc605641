import { badInput, type Refusal } from '../../access/refusal';
import type { Column } from './columns';
import { toUtf8 } from './encoding';
import { findHeader, type Header } from './header';
import { type ImportError, InvalidFile, invalidFile, isFull } from './import-errors';
import type { ImportOptions } from './options';
import { parseRows } from './rows';

export const MAX_IMPORT_BYTES = 50 * 2 ** 20;
export const MAX_IMPORT_ROWS = 200_000;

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
  const repeatsHeader = headings.every(({ title }, index) => cells[index] === title);
  return repeatsHeader ? 'This row repeats the header. Remove it.' : undefined;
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
  read.forEach(({ title, column, cells, filled }, index) => {
    if (column && (cells.length > 0 || column.name === 'name')) columns.push({ title, column, cells });
    else if (title || filled) ignoredColumns.push(title || `(column ${index + 1})`);
  });
  return { rows, columns, ignoredColumns, errors };
}
