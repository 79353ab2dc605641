const MAX_REPORTED_ERRORS = 100;

export interface ImportError {
  /** As a spreadsheet numbers it. Null for a fault of the whole file. */
  readonly row: number | null;
  /** The header as the file spells it. Null for a fault of the whole row. */
  readonly column: string | null;
  readonly message: string;
}

/** The file cannot be imported as it is. */
export class InvalidFile extends Error {
  readonly errors: readonly ImportError[];
  readonly moreErrors: boolean;

  constructor(errors: readonly ImportError[]) {
    super(errors[0]?.message);
    this.errors = errors.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)).slice(0, MAX_REPORTED_ERRORS);
    this.moreErrors = errors.length > MAX_REPORTED_ERRORS;
  }
}

export const invalidFile = (message: string, row: number | null = null): InvalidFile =>
  new InvalidFile([{ row, column: null, message }]);

/** What is wrong with one cell. Not an Error, since a file can hold a great many and none needs a stack. */
export class CellFault {
  constructor(
    readonly message: string,
    /** Reported once for its column, since one parameter mends every such cell. */
    readonly needsParameter = false,
  ) {}
}

/** Whoever gathers errors can stop now: there are more than will be shown. */
export const isFull = (errors: readonly ImportError[]): boolean => errors.length > MAX_REPORTED_ERRORS;
