import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { badInput, Refusal } from '../../access/refusal';
import { quoted } from '../../access/text';

const MAX_FILE_LENGTH = 2_000_000;
export const MAX_ALIASES = 200;

export type Path = readonly PropertyKey[];

const PLAINER: Partial<Record<string, string>> = {
  MULTIPLE_DOCS: 'A second YAML document starts here. Put all roles in one.',
  RESOURCE_EXHAUSTION: 'The file is nested far too deeply.',
};

const onLine = (line: number, { code, message, extensions }: Refusal): Refusal =>
  new Refusal(code, `Line ${line}: ${message}`, { ...extensions, line });

/** A YAML text that remembers on which line each of its values stands. */
export class YamlSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(text: string) {
    if (text.length > MAX_FILE_LENGTH)
      throw badInput(`A roles file can have at most ${MAX_FILE_LENGTH} characters.`);
    // The library's own check for repeated keys takes quadratic time.
    const options = {
      lineCounter: this.lines,
      prettyErrors: false,
      uniqueKeys: false,
      merge: true,
      logLevel: 'error',
    } as const;
    try {
      this.document = parseDocument(text.replace(/^\uFEFF/, ''), options);
      const [problem] = this.document.errors;
      if (problem)
        throw this.atOffset(
          problem.pos[0],
          PLAINER[problem.code] ?? `This is not valid YAML: ${problem.message.slice(0, 200)}.`,
        );
      this.checkKeysAndAliases();
      this.value = this.document.toJS({ maxAliasCount: MAX_ALIASES + 1 });
    } catch (error) {
      if (error instanceof Refusal) throw error;
      // The library throws plain errors for runaway aliases and nesting.
      const cause =
        error instanceof RangeError
          ? 'it is nested far too deeply'
          : 'its aliases or merge keys expand too far, or to the wrong kind of value';
      throw onLine(1, badInput(`The file cannot be read: ${cause}.`));
    }
  }

  /** Gives any refusal of `work` the line of `path`, or of as much of it as exists. */
  at<T>(path: Path, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Refusal ? this.locate(path, error) : error;
    }
  }

  locate(path: Path, refusal: Refusal): Refusal {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const step of path) {
      const pair = isMap(node)
        ? node.items.find(
            ({ key }) => isScalar(key) && String(key.value).toUpperCase() === String(step).toUpperCase(),
          )
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const mark = pair?.key ?? node;
      if (isNode(mark)) offset = mark.range?.[0] ?? offset;
    }
    return onLine(this.lines.linePos(offset).line, refusal);
  }

  private atOffset(offset: number | undefined, message: string): Refusal {
    return onLine(this.lines.linePos(offset ?? 0).line, badInput(message));
  }

  private checkKeysAndAliases(): void {
    let aliases = 0;
    visit(this.document, {
      Alias: (_key, alias, ancestors) => {
        const target = alias.resolve(this.document);
        if (!target || ancestors.includes(target)) {
          throw this.atOffset(
            alias.range?.[0],
            `The alias ${quoted(alias.source)} must name an anchor that ends before it.`,
          );
        }
        if (++aliases > MAX_ALIASES)
          throw this.atOffset(alias.range?.[0], `A roles file can use at most ${MAX_ALIASES} aliases.`);
      },
      Map: (_key, map) => {
        const seen = new Set<string>();
        for (const { key } of map.items) {
          if (!isScalar(key)) throw this.atOffset(map.range?.[0], 'A key must be plain text.');
          const name = String(key.value);
          if (name === '__proto__')
            throw this.atOffset(key.range?.[0], `The key ${quoted(name)} is not known here.`);
          if (seen.has(name.toUpperCase()))
            throw this.atOffset(key.range?.[0], `The key ${quoted(name)} is given twice.`);
          seen.add(name.toUpperCase());
        }
      },
    });
  }
}
