import type { Actor } from '../../../access/deciding/actor';
import { Refusal } from '../../../access/refusal';
import type { RecordModule } from '../../../store/records/catalog';
import { validValues } from '../../records/record.service';
import type { ImportOptions } from '../options';
import { CellReader } from './cells/cell-reader';
import type { Draft } from './draft';
import type { Sheet, SheetColumn } from './file/sheet';
import { CellFault, type ImportError, isFull } from './import-errors';
import { inTurns } from './in-turns';
import { totalRows } from './totals';

interface Input {
  assigneeIds?: string[];
  clientIds?: string[];
  custom?: Record<string, unknown>;
  [property: string]: unknown;
}

const NOBODY: readonly string[] = [];

function inputOf(values: readonly (readonly [SheetColumn, unknown])[]): Input {
  const input: Input = {};
  for (const [{ column }, value] of values)
    (column.custom ? (input.custom ??= {}) : input)[column.property] = value;
  return input;
}

export function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Reads and validates every cell, as the create mutation would. It needs no database, and so holds no lock. */
export async function draftRecords(
  actor: Actor,
  module: RecordModule,
  sheet: Sheet,
  options: ImportOptions,
  currency: string | undefined,
): Promise<{ drafts: Draft[]; errors: ImportError[] }> {
  const reader = new CellReader(options, currency);
  const currencies = sheet.columns.find(({ column }) => column.kind === 'currency')?.cells ?? [];
  await inTurns(sheet.rows, (_, index) => {
    const signs = reader.signsFor(currencies[index]);
    for (const { column, cells } of sheet.columns)
      if (cells[index]) reader.learnFrom(column.kind, cells[index], signs);
  });

  const drafts: Draft[] = [];
  const errors: ImportError[] = [];
  const awaitingParameter = new Set<SheetColumn>();
  const draftRow = (row: number, index: number): void => {
    const values: [SheetColumn, unknown][] = [];
    const signs = reader.signsFor(currencies[index]);
    for (const source of sheet.columns) {
      const cell = source.cells[index] ?? (source.column.name === 'name' ? '' : undefined);
      if (cell === undefined) continue;
      const value = reader.read(source.column.kind, cell, signs);
      if (!(value instanceof CellFault)) values.push([source, value]);
      else if (!value.needsParameter || !awaitingParameter.has(source)) {
        errors.push({ row, column: source.title, message: value.message });
        if (value.needsParameter) awaitingParameter.add(source);
      }
    }

    // Validation stops at the first fault, so a row that fails is gone through again cell by cell.
    let input = inputOf(values);
    let valid = attempt(() => validValues(actor, module, input));
    if (valid instanceof Refusal) {
      const sound = values.filter((value) => {
        const alone = attempt(() => validValues(actor, module, inputOf([value])));
        if (alone instanceof Refusal) errors.push({ row, column: value[0].title, message: alone.message });
        return !(alone instanceof Refusal);
      });
      input = inputOf(sound);
      valid = validValues(actor, module, input);
    }
    drafts.push({
      row,
      values: valid,
      assigneeIds: input.assigneeIds ?? NOBODY,
      clientIds: input.clientIds ?? NOBODY,
    });
  };
  await inTurns(sheet.rows, draftRow, () => isFull(errors));
  return { drafts, errors: [...errors, ...totalRows(sheet, drafts)] };
}
