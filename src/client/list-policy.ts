import { type Arguments, listKey } from './list-key';

interface Connection {
  readonly nodes?: readonly unknown[];
  readonly edges?: readonly { readonly cursor?: string; readonly node?: unknown }[];
  readonly pageInfo?: Readonly<Record<string, unknown>>;
}

/** One answer of the server, and the paging arguments that asked for it. */
interface Page {
  readonly after: unknown;
  readonly first: unknown;
  readonly connection: Connection;
}

interface Options {
  readonly args: Arguments;
  readonly variables?: Arguments;
  readonly cache: object;
  /** What is stored, even in a refetch, when `merge` is told that nothing is. */
  readonly existingData?: unknown;
  canRead(value: unknown): boolean;
}

/** Fits Apollo Client's `FieldPolicy`. Importing that type would tie the package to one copy of the library. */
export interface ListPolicy {
  readonly keyArgs: typeof listKey;
  read(stored: unknown, options: Options): unknown;
  merge(stored: unknown, incoming: unknown, options: Options): unknown;
}

const endOf = ({ connection: { pageInfo, edges } }: Page): unknown =>
  pageInfo?.endCursor ?? edges?.[edges.length - 1]?.cursor;

/** The page that the arguments ask for, and those that were loaded on from its end. */
function runOf(pages: readonly Page[], args: Arguments): Page[] {
  const run: Page[] = [];
  let page = pages.find(
    ({ after, first }) => after === (args?.after ?? null) && first === (args?.first ?? null),
  );
  while (page && !run.includes(page)) {
    run.push(page);
    const end = endOf(page);
    page = end ? pages.find(({ after }) => after === end) : undefined;
  }
  return run;
}

/** For each cache, the cursors at which the lists that it has shown end. */
const shownEnds = new WeakMap<object, Set<unknown>>();

function noteEnd(page: Page | undefined, { cache }: Options): void {
  const end = page && endOf(page);
  if (end) shownEnds.set(cache, (shownEnds.get(cache) ?? new Set()).add(end));
}

/**
 * `fetchMore` asks for the whole query, so the first pages of its other lists come again. Apollo writes them just as
 * it does a poll's, after which older pages must go. Only the cursor among the variables tells the two apart.
 */
const continuesAnotherList = ({ args, variables, cache }: Options): boolean =>
  Object.values(variables ?? {}).some((value) => value !== args?.after && shownEnds.get(cache)?.has(value));

function join(earlier: Connection, later: Connection): Connection {
  return {
    ...later,
    nodes: earlier.nodes && later.nodes && [...earlier.nodes, ...later.nodes],
    edges: earlier.edges && later.edges && [...earlier.edges, ...later.edges],
    pageInfo: later.pageInfo && {
      ...later.pageInfo,
      hasPreviousPage: earlier.pageInfo?.hasPreviousPage,
      startCursor: earlier.pageInfo?.startCursor,
      endCursor: later.pageInfo.endCursor ?? earlier.pageInfo?.endCursor,
    },
  };
}

/** A record whose sort key changed between two pages is on both. The later place is the true one. */
function onceEach<Row>(rows: readonly Row[], nodeOf: (row: Row) => unknown): Row[] {
  const identityOf = (row: Row, index: number): unknown =>
    (nodeOf(row) as { __ref?: string } | undefined)?.__ref ?? index;
  const lastPlace = new Map(rows.map((row, index) => [identityOf(row, index), index]));
  return rows.filter((row, index) => lastPlace.get(identityOf(row, index)) === index);
}

/** Keeps each page as it came, newest first, and joins them by their cursors when the list is read. */
export const listPolicy: ListPolicy = {
  keyArgs: listKey,

  read(stored: readonly Page[] | null | undefined, options) {
    if (!stored) return stored;
    const run = runOf(stored, options.args);
    if (run.length === 0) return undefined;
    noteEnd(run[run.length - 1], options);
    const list = run.map(({ connection }) => connection).reduce(join);
    // Apollo leaves an evicted record out of `nodes` by itself, but not its edge out of `edges`.
    const edges = list.edges?.filter(({ node }) => node === undefined || options.canRead(node));
    return {
      ...list,
      nodes: list.nodes && onceEach(list.nodes, (node) => node),
      edges: edges && onceEach(edges, ({ node }) => node),
    };
  },

  merge(existing, incoming: Connection | null, options) {
    const { args, existingData } = options;
    // The list was refused, so what was loaded of it is not to be shown either.
    if (!incoming) return null;
    // A refetch must leave the pages of a view that has another page size.
    const stored = (existing ?? existingData ?? []) as readonly Page[];
    const run = runOf(stored, args);
    const page: Page = { after: args?.after ?? null, first: args?.first ?? null, connection: incoming };
    const endsAsBefore = run[0] && endOf(run[0]) === endOf(page);
    const outdated = existing && endsAsBefore && continuesAnotherList(options) ? run.slice(0, 1) : run;
    return [page, ...stored.filter((kept) => !outdated.includes(kept))];
  },
};
