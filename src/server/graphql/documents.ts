import type { DocumentStore } from '@apollo/server';
import { type DocumentNode, visit } from 'graphql';
import { LRUCache } from 'lru-cache';
import { hasMoreLinesThan } from '../limits/request-shape';

const LONG_QUERY = { characters: 100_000, lines: 3000 };

const STORED_BYTES = 16 * 2 ** 20;

/** A token with its share of the syntax tree and of the places in it. */
const BYTES_PER_TOKEN = 500;

/** The lexer joins a string from the pieces between its escapes, and V8 keeps each piece. */
const BYTES_PER_ESCAPE = 150;

/** graphql-js reads the whole query again to find the line of each error. So a long query's errors go without. */
export function forgetPlacesIfLong(document: DocumentNode): void {
  const query = document.loc?.source.body ?? '';
  if (query.length <= LONG_QUERY.characters && !hasMoreLinesThan(LONG_QUERY.lines, query)) return;
  visit(document, { enter: (node) => void Reflect.deleteProperty(node, 'loc') });
}

/** What keeping any node of a document keeps in memory: its text and every token, comments too. Infinite for a long one. */
export function bytesHeldBy({ loc }: DocumentNode): number {
  if (!loc) return Infinity;
  let tokens = 1;
  for (let token = loc.startToken; token.next; token = token.next) tokens++;
  const { body } = loc.source;
  // A string with escapes is held both as written and as meant.
  return tokens * BYTES_PER_TOKEN + 4 * body.length + (body.split('\\').length - 1) * BYTES_PER_ESCAPE;
}

/** Apollo's own store weighs a document by its JSON, which leaves the text and the tokens out. */
export function createDocumentStore(): DocumentStore {
  const documents = new LRUCache<string, DocumentNode>({ maxSize: STORED_BYTES });
  return {
    get: (key) => Promise.resolve(documents.get(key)),
    set(key, document) {
      const size = bytesHeldBy(document);
      if (size <= STORED_BYTES) documents.set(key, document, { size });
      return Promise.resolve();
    },
    delete: (key) => Promise.resolve(documents.delete(key)),
  };
}
