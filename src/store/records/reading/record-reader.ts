import type { ModuleKey } from '../../../access/deciding/permission';
import { and, FALSE, prepared, raw, type Sql, sql } from '../../../postgres/sql';
import { eachId } from '../../paging/conditions';
import {
  fetchRows,
  fetchTotal,
  type Listing,
  nestedPageOf,
  PARENT_ID,
  selectTotal,
  selectWindow,
} from '../../paging/listing';
import { NEWEST_FIRST, type Ordering } from '../../paging/ordering';
import { Page, type PageRequest, type Window } from '../../paging/page';
import { byId } from '../../tenancy/batches';
import type { Reader } from '../../tenancy/reader';
import type { RecordField, RecordModule } from '../catalog';
import { selectOwnedCount, selectOwnedWindow } from '../plans/list-plans';
import { selectInSinglePass } from '../plans/single-pass';
import { recordColumns, type RecordRow, withholdHidden } from '../record-row';
import { searchCondition } from '../search-text';
import { CreatorJoin } from './creator-join';
import { fieldsNamedIn, filterCondition, type RecordFilter } from './record-filter';
import { orderingOf, type RecordOrder } from './record-order';
import { archiveCondition, type ArchiveState, readable, readableAlternatives } from './scope-sql';

/** The names of the fields that will be read from the records, and from their creators. */
export interface Selection {
  readonly fields: ReadonlySet<string>;
  readonly ofCreator?: ReadonlySet<string>;
}

export interface RecordPageRequest extends PageRequest {
  readonly archived?: ArchiveState | null;
  /** Left out, every field is fetched. */
  readonly selected?: Selection;
}

export interface RecordListRequest extends RecordPageRequest {
  readonly filter?: RecordFilter | null;
  readonly orderBy?: readonly RecordOrder[] | null;
  /** Every page will be read, so it is planned for the cost of all. The order must have an index. */
  readonly toTheEnd?: boolean;
}

/** `change` keeps other writers off the records; `refer` only keeps them from being deleted. */
const LOCKS = { change: raw('FOR NO KEY UPDATE'), refer: raw('FOR KEY SHARE') };

/** Reads records. Every statement carries the scope, and every row passes the field rules. */
export class RecordReader {
  constructor(private readonly reader: Reader) {}

  load(id: string): Promise<RecordRow | undefined> {
    return this.reader.batches.load('record', id, async (ids) => byId(await this.select(ids)));
  }

  /** The readable ones among `ids`, locked until the transaction ends. */
  lock(ids: readonly string[], purpose: keyof typeof LOCKS): Promise<RecordRow[]> {
    return this.select([...new Set(ids)].sort(), LOCKS[purpose]);
  }

  list(module: RecordModule, request: RecordListRequest): Page<RecordRow> {
    const { reader } = this;
    const filter = request.filter ?? {};
    const order = request.orderBy ?? [];
    reader.actor.requireVisible(module.key, [
      ...fieldsNamedIn(module, filter),
      ...order.map(({ field }) => field),
    ]);

    const archived = request.archived ?? 'ACTIVE';
    const ordering = orderingOf(module, order);
    const scope = reader.actor.scope(module.key, 'read');
    const unfiltered = Object.values(filter).every((part) => part === null || part === undefined);
    if (!unfiltered || scope.kind !== 'owners') {
      const condition = and(archiveCondition(archived), filterCondition(reader, module, filter));
      const listing = this.listing(
        [module],
        readableAlternatives(reader, [module]),
        condition,
        request,
        ordering,
      );
      if (request.toTheEnd) {
        return this.page(request, ordering, {
          window: (window) => selectInSinglePass(reader, module, condition, listing, window),
          total: () => selectTotal(listing),
          reusable: false,
        });
      }
      return this.pageOfListing(request, listing, unfiltered && ordering === NEWEST_FIRST);
    }

    const list = {
      reader,
      module,
      scope,
      archived,
      ordering,
      columns: this.columns([module], request, ordering),
    };
    return this.page(request, ordering, {
      window: (window) => selectOwnedWindow(list, window),
      total: () => prepared(selectOwnedCount(list)),
      reusable: true,
    });
  }

  search(text: string, keys: readonly ModuleKey[] | undefined, request: RecordPageRequest): Page<RecordRow> {
    const { actor, catalog } = this.reader;
    const modules = catalog.modules.filter(({ key }) => actor.isOpen(key) && (keys?.includes(key) ?? true));
    const condition = and(archiveCondition(request.archived), searchCondition(actor, modules, text));
    return this.pageOfListing(
      request,
      this.listing(modules, readableAlternatives(this.reader, modules), condition, request),
      false,
    );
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
    const related = sql`r.id = ANY(ARRAY(
      SELECT client_id FROM record_clients WHERE organization_id = ${organizationId} AND record_id = ${PARENT_ID}))`;
    return this.nested(
      'clients',
      record.id,
      catalog.module(catalog.module(record.module).clients),
      related,
      request,
    );
  }

  private pageOfListing(
    request: RecordPageRequest,
    listing: Listing<RecordRow>,
    reusable: boolean,
  ): Page<RecordRow> {
    return this.page(request, listing.ordering, {
      window: (window) => selectWindow(listing, window),
      total: () => selectTotal(listing),
      reusable,
    });
  }

  private page(
    request: RecordPageRequest,
    ordering: Ordering,
    plan: { window(window: Window): Sql; total(): Sql; reusable: boolean },
  ): Page<RecordRow> {
    const { reader, present } = this;
    const creators = CreatorJoin.covering(request.selected?.ofCreator);
    return new Page(request, ordering, {
      count: () => fetchTotal(reader, plan.total()),
      fetch: async (window) => {
        const statement = creators
          ? creators.around(reader, plan.window(window), ordering)
          : plan.window(window);
        const rows = await fetchRows(reader, { present, reusable: plan.reusable }, statement);
        if (creators) for (const row of rows) creators.attach(row);
        return rows;
      },
    });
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
      this.listing(
        [module],
        [readable(this.reader, 'r', [module])],
        and(related, archiveCondition(request.archived)),
        {},
      ),
    );
  }

  private select(ids: readonly string[], lock?: Sql): Promise<RecordRow[]> {
    const { reader } = this;
    const lookUp = sql`SELECT ${recordColumns(reader.catalog.modules)} FROM records r WHERE r.id = wanted.id AND ${readable(reader, 'r')}`;
    return fetchRows(reader, { present: this.present, reusable: true }, eachId(ids, lookUp, lock));
  }

  private listing(
    modules: readonly RecordModule[],
    scopes: readonly Sql[],
    condition: Sql,
    request: RecordPageRequest,
    ordering = NEWEST_FIRST,
  ): Listing<RecordRow> {
    return {
      alias: 'r',
      columns: this.columns(modules, request, ordering),
      from: sql`records r`,
      where: scopes.map((scope) => and(scope, condition)),
      ordering,
      present: this.present,
    };
  }

  private columns(
    modules: readonly RecordModule[],
    { selected }: RecordPageRequest,
    { keys }: Ordering,
  ): Sql {
    if (!selected) return recordColumns(modules);
    const needsOwners = selected.fields.has('assignees') || selected.fields.has('permissions');
    return recordColumns(
      modules,
      (name) =>
        selected.fields.has(name) ||
        keys.some((key) => key.property === name) ||
        (name === 'assigneeIds' && needsOwners),
    );
  }

  private readonly present = (row: RecordRow): RecordRow => withholdHidden(this.reader, row);
}
