import { GraphQLError, Lexer, Source, TokenKind } from 'graphql';
import { type Refusal, tooComplex } from '../../access/refusal';
import { checkRepetition } from './repetition';

const MAX_TOKENS = 15_000;
const MAX_LINES = 200_000;
const MAX_NESTING = 100;
const MAX_VALUES = 50_000;

const tooNested = (what: string): Refusal =>
  tooComplex('nesting', `${what} can nest at most ${MAX_NESTING} brackets deep.`);

const NESTING_STEP: Partial<Record<TokenKind, number>> = {
  [TokenKind.BRACE_L]: 1,
  [TokenKind.BRACKET_L]: 1,
  [TokenKind.BRACE_R]: -1,
  [TokenKind.BRACKET_R]: -1,
};

/** Parsing and input coercion recurse, so size and nesting are checked first, without recursion. */
export function checkRequestShape(query: unknown, variables: unknown): void {
  if (typeof query === 'string') {
    checkDocument(query);
    checkRepetition(query);
  }
  checkNesting(variables, 'Variables');
}

export function checkNesting(value: unknown, what: string): void {
  let level = [value];
  for (let depth = 0, values = 0; level.length > 0; depth++) {
    if ((values += level.length) > MAX_VALUES)
      throw tooComplex('values', `${what} can hold at most ${MAX_VALUES} values.`);
    if (depth > MAX_NESTING) throw tooNested(what);
    const next: unknown[] = [];
    for (const item of level) {
      if (typeof item !== 'object' || item === null) continue;
      for (const inner of Array.isArray(item) ? (item as unknown[]) : Object.values(item))
        if (next.push(inner) > MAX_VALUES) break;
    }
    level = next;
  }
}

export function hasMoreLinesThan(most: number, text: string): boolean {
  const lineEnd = /\r\n?|\n/g;
  let lines = 1;
  while (lines <= most && lineEnd.test(text)) lines++;
  return lines > most;
}

function checkDocument(query: string): void {
  if (query.length <= MAX_TOKENS && (query.match(/[{[]/g)?.length ?? 0) <= MAX_NESTING) return;
  // The lexer makes an object of each comment, and skips a whole run of them in one step.
  if (hasMoreLinesThan(MAX_LINES, query))
    throw tooComplex('lines', `A query can have at most ${MAX_LINES} lines.`);
  const lexer = new Lexer(new Source(query));
  try {
    for (let tokens = 1, depth = 0; lexer.advance().kind !== TokenKind.EOF; tokens++) {
      depth += NESTING_STEP[lexer.token.kind] ?? 0;
      if (depth > MAX_NESTING) throw tooNested('A query');
      if (tokens > MAX_TOKENS)
        throw tooComplex(
          'tokens',
          `A query can have at most ${MAX_TOKENS} tokens. Split it, or use variables.`,
        );
    }
  } catch (error) {
    // The parser reports a syntax error better, and stops at the same place.
    if (!(error instanceof GraphQLError)) throw error;
  }
}
