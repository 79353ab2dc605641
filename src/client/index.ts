// What `import … from 'ambit'` gives. It runs in browsers, so it imports neither the server nor any package.
import { listFields, possibleTypes, typesWithoutId } from './generated/schema';
import { type ListPolicy, listPolicy } from './list-policy';

export interface CacheConfig {
  possibleTypes: Record<string, string[]>;
  typePolicies: Record<string, { merge?: true; fields?: Record<string, ListPolicy> }>;
}

const typePolicies: CacheConfig['typePolicies'] = {};
// Otherwise a query for `permissions { edit }` would erase another's `permissions { delete }`.
for (const type of typesWithoutId) typePolicies[type] = { merge: true };
for (const [type, names] of Object.entries(listFields)) {
  const fields = Object.fromEntries(names.map((name) => [name, listPolicy]));
  typePolicies[type] = { ...typePolicies[type], fields };
}

/** The set-up of Apollo Client's cache for this release's schema: `new InMemoryCache(cacheConfig)`. */
export const cacheConfig: CacheConfig = { possibleTypes, typePolicies };
