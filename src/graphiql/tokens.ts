import { getOperationAST, Kind, parse } from 'graphql';
import { SERVER_PATH } from './server-path';

const SIGN_IN_FIELDS = ['logIn', 'signUp'];
const PLACEHOLDER = /\{\{(\w+)\}\}/g;

// Session storage, so that a token does not outlive the browser tab.
const storageKey = (name: string): string => `ambit${SERVER_PATH}:token:${name}`;

/** Keeps each token that an operation returned, under the alias of the field that signed in. */
export function rememberTokens(
  { query, operationName }: { query: string; operationName?: string | null },
  data: Record<string, unknown>,
): void {
  for (const field of getOperationAST(parse(query), operationName)?.selectionSet.selections ?? []) {
    if (field.kind !== Kind.FIELD || !SIGN_IN_FIELDS.includes(field.name.value)) continue;
    const name = (field.alias ?? field.name).value;
    const payload = data[name] as { token?: string } | null | undefined;
    if (payload?.token) sessionStorage.setItem(storageKey(name), payload.token);
  }
}

/** Replaces each `{{name}}` in the headers with its token, and lists the names that have none. */
export function fillTokens(templates: Record<string, unknown>): { headers: Headers; missing: string[] } {
  const headers = new Headers();
  const missing: string[] = [];
  for (const [header, template] of Object.entries(templates)) {
    const value = String(template).replace(PLACEHOLDER, (placeholder, name: string) => {
      const token = sessionStorage.getItem(storageKey(name));
      if (!token) missing.push(name);
      return token ?? placeholder;
    });
    if (missing.length === 0) headers.set(header, value);
  }
  return { headers, missing };
}
