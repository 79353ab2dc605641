import type { ModuleKey } from '../../access/permission';
import { byId } from '../batches';
import { isId } from '../ids';
import { fetchRows, type Listing, nestedPageOf, pageOf, PARENT_ID } from '../listing';
import { NEWEST_FIRST, type Ordering } from '../ordering';
import type { Page, PageRequest } from '../page';
import type { Reader } from '../reader';
import { and, FALSE, raw, type Sql, sql } from '../sql';
import type { RecordField, RecordModule } from './catalog';
import { fieldsNamedIn, filterCondition, type RecordFilter } from './record-filter';
import { orderingOf, type RecordOrder } from './record-order';
import { recordColumns, type RecordRow, withholdHidden } from './record-row';
import { archiveCondition, type ArchiveState, readable } from './scope-sql';
import { searchCondition } from './search-text';

export interface RecordPageRequest extends PageRequest {
  readonly archived?: ArchiveState | null;
}

export interface RecordListRequest extends RecordPageRequest {
  readonly filter?: RecordFilter | null;
  readonly orderBy?: readonly RecordOrder[] | null;
}

/** `change` keeps other writers off the records; `refer` only keeps them from being deleted. */
const LOCKS = { change: raw('FOR NO KEY UPDATE'), refer: raw('FOR KEY SHARE') };

/** Reads records. Every statement is built by `listing`, which adds the scope and the field rules. */
export class RecordReader {
  constructor(private readonly reader: Reader) {}

  load(id: string): Promise<RecordRow | undefined> {
    return this.reader.batches.load('record', id, async (ids) => byId(await this.select(ids, sql``)));
  }

  /** The readable ones among `ids`, locked until the transaction ends. */
  lock(ids: readonly string[], purpose: keyof typeof LOCKS): Promise<RecordRow[]> {
    return this.select(ids, sql`ORDER BY r.id ${LOCKS[purpose]}`);
  }

  list(module: RecordModule, request: RecordListRequest): Page<RecordRow> {
    const filter = request.filter ?? {};
    const order = request.orderBy ?? [];
    this.reader.actor.requireVisible(module.key, [
      ...fieldsNamedIn(module, filter),
      ...order.map(({ field }) => field),
    ]);
    const condition = and(archiveCondition(request.archived), filterCondition(this.reader, module, filter));
    return pageOf(this.reader, request, this.listing([module], condition, orderingOf(module, order)));
  }

  search(text: string, keys: readonly ModuleKey[] | undefined, request: RecordPageRequest): Page<RecordRow> {
    const { actor, catalog } = this.reader;
    const modules = catalog.modules.filter(({ key }) => actor.isOpen(key) && (keys?.includes(key) ?? true));
    const condition = and(archiveCondition(request.archived), searchCondition(actor, modules, text));
    return pageOf(this.reader, request, this.listing(modules, condition));
  }

  /** The records of `module` whose `link` points to the parent. A hidden link is hidden from this end too. */
  linkingTo(
    parentId: string,
    module: RecordModule,
    link: RecordField,
    request: RecordPageRequest,
  ): Page<RecordRow> {
    const related = this.reader.actor.sees(module.key, link.name)
      ? sql`r.${raw(link.column)} = ${PARENT_ID}`
      : FALSE;
    return this.nested(link.name, parentId, module, related, request);
  }

  clientsOf(record: RecordRow, request: RecordPageRequest): Page<RecordRow> {
    const { catalog, organizationId } = this.reader;
    const related = sql`r.id IN (
      SELECT client_id FROM record_clients WHERE organization_id = ${organizationId} AND record_id = ${PARENT_ID})`;
    return this.nested(
      'clients',
      record.id,
      catalog.module(catalog.module(record.module).clients),
      related,
      request,
    );
  }

  private nested(
    relation: string,
    parentId: string,
    module: RecordModule,
    related: Sql,
    request: RecordPageRequest,
  ): Page<RecordRow> {
    const kind = `${module.key} by ${relation} ${request.archived ?? 'ACTIVE'}`;
    return nestedPageOf(this.reader, request, { kind, parentId, ordering: NEWEST_FIRST }, () =>
      this.listing([module], and(related, archiveCondition(request.archived))),
    );
  }

  private select(ids: readonly string[], suffix: Sql): Promise<RecordRow[]> {
    const listing = this.listing(this.reader.catalog.modules, sql`r.id = ANY(${ids.filter(isId)}::uuid[])`);
    return fetchRows(
      this.reader,
      listing,
      sql`SELECT ${listing.columns} FROM records r WHERE ${listing.where} ${suffix}`,
    );
  }

  private listing(
    modules: readonly RecordModule[],
    condition: Sql,
    ordering: Ordering = NEWEST_FIRST,
  ): Listing<RecordRow> {
    return {
      alias: 'r',
      columns: recordColumns(modules),
      from: sql`records r`,
      where: and(readable(this.reader, 'r', modules), condition),
      ordering,
      present: (row) => withholdHidden(this.reader, row),
    };
  }
}
