import { Ordering } from './ordering';
import { Page, type PageRequest } from './page';

interface Placed {
  readonly id: string;
  /** Unique. Rows are listed in its order. */
  readonly place: string;
}

const BY_PLACE = new Ordering([{ property: 'place', type: 'text' }]);

/** Pages through a list that is worked out, not stored. */
export function computedPage<Row extends Placed>(
  request: PageRequest,
  compute: () => Promise<Row[]>,
): Page<Row> {
  let rows: Promise<Row[]> | undefined;
  const all = (): Promise<Row[]> => (rows ??= compute());
  return new Page(request, BY_PLACE, {
    count: async () => (await all()).length,
    fetch: async ({ limit, position }) =>
      (await all())
        .filter(({ place }) => place > (position?.[0] ?? ''))
        .sort((a, b) => (a.place < b.place ? -1 : 1))
        .slice(0, limit),
  });
}
