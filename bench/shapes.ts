const run =
  (unit: string) =>
  (length: number): string =>
    `a${unit.repeat(length / unit.length)}a`;

/** Texts of about `length` characters, in the shapes that tend to cost more than their length. */
export const SHAPES: Record<string, (length: number) => string> = {
  // Out of canonical order, so that normalizing has to sort them.
  marks: (length) => `a${'\u0301'.repeat(length / 2)}${'\u0316'.repeat(length / 2)}`,
  'short runs of marks': run(`${'\u0301'.repeat(15)}${'\u0316'.repeat(15)}a`),
  comments: run('#\n'),
  quotes: run('"'),
  apostrophes: run("'"),
  digits: (length) => `${'0'.repeat(length)}x`,
  spaces: run(' '),
  lines: run('\n'),
  dots: (length) => `a@${'a.'.repeat(length / 2)}`,
  brackets: run('['),
};
