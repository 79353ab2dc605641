import type { CustomValue } from '../../../../access/deciding/custom-fields';
import { quoted } from '../../../../access/text';
import { TimeZone } from '../../../api/time-zone';
import type { ColumnKind } from '../../columns';
import { unguardText } from '../../formula-guard';
import type { ImportOptions } from '../../options';
import { CellFault } from '../import-errors';
import { Convention } from './convention';
import { readCurrency, signsOf } from './currencies';
import { type DateOrder, dayReadings, readDate, readInstant } from './dates';
import { type DecimalMark, numberReadings, readDecimal, readNumber, withoutCurrency } from './numbers';

const TRUE = /^(true|yes|1|prawda|tak)$/i;
const FALSE = /^(false|no|0|fałsz|nie)$/i;

/** How many programs keep a spreadsheet from dropping the zeros of `007`. An export never writes this unguarded. */
const DIGITS_AS_TEXT = /^="([\d +()-]+)"$/;

function readBoolean(cell: string): boolean | CellFault {
  if (TRUE.test(cell)) return true;
  return FALSE.test(cell) ? false : new CellFault(`${quoted(cell)} is neither true nor false.`);
}

/** Turns one file's cells into the values that the API takes. It must have learnt from all before it reads any. */
export class CellReader {
  private readonly decimalMark: Convention<DecimalMark>;
  private readonly dateOrder: Convention<DateOrder>;
  private readonly zone: TimeZone | undefined;

  constructor(
    { decimalMark, dateOrder, timeZone }: ImportOptions,
    private readonly ownCurrency: string | undefined,
  ) {
    this.decimalMark = new Convention(['point', 'comma'], decimalMark);
    this.dateOrder = new Convention(['DMY', 'MDY'], dateOrder);
    this.zone = timeZone === undefined ? undefined : new TimeZone(timeZone);
  }

  /** What may stand beside an amount in a row with this cell for its currency. */
  signsFor(currencyCell: string | undefined): readonly string[] {
    const given = currencyCell && readCurrency(currencyCell, this.ownCurrency);
    const currency = typeof given === 'string' ? given : this.ownCurrency;
    return currency ? signsOf(currency) : [];
  }

  learnFrom(kind: ColumnKind, cell: string, currencySigns: readonly string[]): void {
    if (kind === 'decimal') this.decimalMark.learnFrom(numberReadings(withoutCurrency(cell, currencySigns)));
    if (kind === 'number') this.decimalMark.learnFrom(numberReadings(cell));
    if (kind === 'date' || kind === 'dateTime')
      this.dateOrder.learnFrom(dayReadings(cell, this.dateOrder.chosen));
  }

  read(kind: ColumnKind, cell: string, currencySigns: readonly string[]): CustomValue | string[] | CellFault {
    switch (kind) {
      case 'decimal':
        return readDecimal(unguardText(cell), this.decimalMark, currencySigns);
      case 'currency':
        return readCurrency(cell, this.ownCurrency);
      case 'number':
        return readNumber(unguardText(cell), this.decimalMark);
      case 'date':
        return readDate(cell, this.dateOrder);
      case 'dateTime':
        return readInstant(cell, this.dateOrder, this.zone);
      case 'boolean':
        return readBoolean(cell.trim());
      case 'link':
        return cell.trim();
      case 'assignees':
      case 'clients':
        return [...new Set(cell.match(/[^\s,;]+/g))];
      default:
        return DIGITS_AS_TEXT.exec(cell)?.[1] ?? unguardText(cell);
    }
  }
}
