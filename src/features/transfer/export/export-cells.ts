import { MAX_PAGE_SIZE } from '../../../store/paging/page';
import { type RecordRow, valueOf } from '../../../store/records/record-row';
import type { ScopedStore } from '../../../store/scoped-store';
import { StatusEntity } from '../../catalog/statuses/status.entity';
import type { Column } from '../columns';
import { guardText } from '../formula-guard';
import { writeNumber } from '../import/cells/numbers';

async function clientIdsOf(store: ScopedStore, record: RecordRow): Promise<string[]> {
  const ids: string[] = [];
  for (let after: string | undefined; ;) {
    const page = store.records.clientsOf(record, { first: MAX_PAGE_SIZE, after, archived: 'ALL' });
    const clients = await page.rows();
    ids.push(...clients.map(({ id }) => id));
    const last = clients.at(-1);
    if (!last || !(await page.hasNext())) return ids;
    after = page.cursorOf(last);
  }
}

/** Replaces each id with what `show` makes of it, asking once for each. */
async function lookUp(
  ids: readonly (string | null)[],
  show: (id: string) => Promise<string | undefined>,
): Promise<string[]> {
  const distinct = [...new Set(ids)].filter((id) => id !== null);
  const shown = new Map(await Promise.all(distinct.map(async (id) => [id, await show(id)] as const)));
  return ids.map((id) => (id && shown.get(id)) ?? '');
}

function customCell({ custom }: RecordRow, key: string): string {
  const value = Object.hasOwn(custom, key) ? custom[key] : undefined;
  return typeof value === 'number' ? writeNumber(value) : guardText(String(value ?? ''));
}

/** One column's cells for a page of records. */
export async function cellsOf(
  store: ScopedStore,
  { kind, property, custom }: Column,
  records: readonly RecordRow[],
): Promise<string[]> {
  if (custom) return records.map((record) => customCell(record, property));
  const values = records.map((record) => valueOf(record, property));
  switch (kind) {
    case 'assignees':
      return records.map(({ assigneeIds }) => assigneeIds.join(' '));
    case 'clients':
      return Promise.all(records.map(async (record) => (await clientIdsOf(store, record)).join(' ')));
    case 'link':
      return lookUp(values, async (id) => (await store.records.load(id))?.id);
    case 'status':
      return lookUp(values, async (id) => guardText((await store.load(StatusEntity, id))?.name ?? ''));
    case 'decimal':
      // A negative amount is a number to a spreadsheet, not a formula.
      return values.map((value) => value ?? '');
    default:
      return values.map((value) => guardText(value ?? ''));
  }
}
