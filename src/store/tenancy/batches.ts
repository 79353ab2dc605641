import DataLoader from 'dataloader';

type Fetch<Value> = (ids: string[]) => Promise<Iterable<readonly [string, Value]>>;

/** Gathers the look-ups of one tick into one statement per kind. It keeps no answers, so none goes stale. */
export class Batches {
  private readonly loaders = new Map<string, DataLoader<string, unknown>>();

  /** `kind` must name everything that `fetch` depends on: the first `fetch` given for it serves all. */
  load<Value>(kind: string, id: string, fetch: Fetch<Value>): Promise<Value | undefined> {
    let loader = this.loaders.get(kind);
    if (!loader) {
      const loadMany = async (ids: readonly string[]): Promise<(Value | undefined)[]> => {
        const values = new Map(await fetch([...new Set(ids)]));
        return ids.map((each) => values.get(each));
      };
      loader = new DataLoader(loadMany, { cache: false });
      this.loaders.set(kind, loader);
    }
    return loader.load(id) as Promise<Value | undefined>;
  }
}

export const byId = <Row extends { id: string }>(rows: readonly Row[]): [string, Row][] =>
  rows.map((row) => [row.id, row]);

export function groupBy<Row>(rows: readonly Row[], keyOf: (row: Row) => string): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row));
    if (group) group.push(row);
    else groups.set(keyOf(row), [row]);
  }
  return groups;
}
