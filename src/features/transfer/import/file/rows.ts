import { finished } from 'node:stream/promises';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import { invalidFile } from '../import-errors';

export const MAX_COLUMNS = 500;
const MAX_ROW_BYTES = 2 ** 20;

/** A few milliseconds of parsing, after which other requests get their turn. */
const SLICE_BYTES = 4 * 2 ** 10;

const QUOTING_RULE = 'Put the whole cell in quotes, and double each quote inside it.';
const SYNTAX_ERRORS: Partial<Record<string, string>> = {
  CSV_QUOTE_NOT_CLOSED: `A quote opens in this row and never closes. ${QUOTING_RULE}`,
  CSV_MAX_RECORD_SIZE: 'This row is longer than 1 MiB. Look for a quote that opens in it and never closes.',
};

export interface ParsedRow {
  readonly cells: string[];
  /** As a spreadsheet numbers it: an empty row counts, and a line break inside a cell does not. */
  readonly row: number;
  /** Where in the bytes the row ends. */
  readonly end: number;
}

/** Visits each row that is not an empty line. Space around a cell is dropped, unless it is inside the quotes. */
export async function parseRows(
  utf8: Buffer,
  { delimiter, rowsBefore = 0 }: { delimiter: string; rowsBefore?: number },
  visit: (row: ParsedRow) => void,
): Promise<void> {
  const parser = parse({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: true,
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    // Together these bound what one row can take of memory.
    ignore_last_delimiters: MAX_COLUMNS + 1,
    max_record_size: MAX_ROW_BYTES,
    on_record: (cells, { records, empty_lines, bytes }) => {
      visit({ cells, row: rowsBefore + records + empty_lines, end: bytes });
      return null;
    },
  });
  const failure = finished(parser.resume()).catch((error: unknown) => error);
  for (let start = 0; start < utf8.length && !parser.destroyed; start += SLICE_BYTES) {
    parser.write(utf8.subarray(start, start + SLICE_BYTES));
    await yieldToOthers();
  }
  parser.end();

  const error = await failure;
  if (error instanceof CsvError) {
    throw invalidFile(
      SYNTAX_ERRORS[error.code] ?? `A cell goes on after its closing quote. ${QUOTING_RULE}`,
      rowsBefore + parser.info.records + parser.info.empty_lines + 1,
    );
  }
  if (error instanceof Error) throw error;
}
