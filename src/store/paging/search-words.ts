import { type Sql, sql } from '../../postgres/sql';
import { likePattern, storable } from './conditions';

export const wordsOf = (text: string): string[] => storable(text).match(/[^\s\u200b]+/g) ?? [];

/** Whether text that `search_fold` has made holds each word. The words are folded once, not for each row. */
export const holdsAll = (folded: Sql, words: readonly string[]): Sql =>
  sql`${folded} LIKE ALL (ARRAY(SELECT search_fold(word) FROM unnest(${[...new Set(words)].map(likePattern)}::text[]) AS word))`;
