/** What a cell means under each of two conventions; undefined where it means nothing. */
export type Readings<Name extends string> = Record<Name, string | undefined>;

/**
 * A choice such as the decimal mark, which a file does not state. The caller makes it, or else the cells that can be
 * read in only one way do, provided that they agree.
 */
export class Convention<Name extends string> {
  private readonly shown = new Set<Name>();

  constructor(
    private readonly names: readonly [Name, Name],
    readonly chosen: Name | undefined,
  ) {}

  learnFrom(readings: Readings<Name>): void {
    const [only, other] = this.names.filter((name) => readings[name] !== undefined);
    if (only && !other) this.shown.add(only);
  }

  /** The meanings that remain: none for a cell that is wrong, and two for one that is ambiguous. */
  meanings(readings: Readings<Name>): string[] {
    const possible = this.chosen ? [this.chosen] : this.names.filter((name) => readings[name] !== undefined);
    const likely = possible.length > 1 && this.shown.size === 1 ? [...this.shown] : possible;
    return [...new Set(likely.flatMap((name) => readings[name] ?? []))];
  }
}
