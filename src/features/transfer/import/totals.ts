import { quoted } from '../../../access/text';
import type { Draft } from './draft';
import type { Sheet, SheetColumn } from './file/sheet';
import type { ImportError } from './import-errors';

const TOTAL = /^((grand |sub)?totals?|sum|suma( końcowa| częściowa)?|razem|łącznie|ogółem) ?:?$/i;

function totalsIn({ column, title }: SheetColumn, drafts: readonly Draft[]): ImportError[] {
  const errors: ImportError[] = [];
  let ofAll = 0;
  let ofGroup = 0;
  drafts.forEach(({ row, values }, index) => {
    const amount = Number((column.custom ? values.custom : values)?.[column.property] ?? 0);
    const name = String(values.name);
    const isSum = amount !== 0 && [ofAll, ofGroup].some((sum) => Math.abs(sum - amount) < 0.01);
    if (isSum && index >= 2 && TOTAL.test(name)) {
      const message = `${quoted(name)} holds the sum of the rows above. Remove it, or move it to the top if it is a record.`;
      errors.push({ row, column: title, message });
      ofGroup = 0;
    } else {
      ofAll += amount;
      ofGroup += amount;
    }
  });
  return errors;
}

/** A row that is called "Total", and holds the sum of all above or of its group, would otherwise become a record. */
export function totalRows({ columns }: Sheet, drafts: readonly Draft[]): ImportError[] {
  const errors = columns
    .filter(({ column }) => column.kind === 'decimal' || column.kind === 'number')
    .flatMap((source) => totalsIn(source, drafts));
  return [...new Map(errors.map((error) => [error.row, error])).values()];
}
