import type { AccessModel } from '../access/deciding/access-model';
import type { Actor } from '../access/deciding/actor';
import type { Executor } from '../postgres/pool/connection';
import type { TargetDemands } from './admission/demands';
import { listDeliveries } from './events/webhook-deliveries';
import type { Page, PageRequest } from './paging/page';
import type { Catalog } from './records/catalog';
import { type AccessImpact, measureImpact } from './records/reading/access-impact';
import { RecordReader } from './records/reading/record-reader';
import { RecordWriter } from './records/writing/record-writer';
import { Succession } from './records/writing/succession';
import { Activities } from './tables/activities';
import { type AuditEventRow, type AuditFilter, listAuditEvents } from './tables/audit-log';
import { Consents } from './tables/consents';
import { People } from './tables/people';
import { TimeEntries } from './tables/time-entries';
import { Batches, byId } from './tenancy/batches';
import type { Reader } from './tenancy/reader';
import { Tenant, type TenantEntity, type TenantRow } from './tenancy/tenant';

/** Tenant data as one actor may see it. */
export class ScopedView extends Tenant {
  protected reader: Reader;

  constructor(organizationId: string, executor: Executor, catalog: Catalog, actor: Actor) {
    super(organizationId, executor, actor.id);
    this.reader = { organizationId, executor, catalog, actor, batches: new Batches() };
  }

  get actor(): Actor {
    return this.reader.actor;
  }

  /** A row of a plain table by its id, batched with the other look-ups of the same tick. */
  async load<Row extends TenantRow & { id: string }>(
    entity: TenantEntity<Row>,
    id: string | null,
  ): Promise<Row | undefined> {
    if (!id) return undefined;
    return this.reader.batches.load(entity.name, id, async (ids) =>
      byId(await this.table(entity).findByIds(ids)),
    );
  }

  get records(): RecordReader {
    return new RecordReader(this.reader);
  }

  get activities(): Activities {
    return new Activities(this.reader);
  }

  get timeEntries(): TimeEntries {
    return new TimeEntries(this.reader);
  }

  get consents(): Consents {
    return new Consents(this.reader);
  }

  get people(): People {
    return new People(this.reader);
  }

  auditLog(filter: AuditFilter, request: PageRequest): Page<AuditEventRow> {
    return listAuditEvents(this.reader, filter, request);
  }

  /** For a webhook that the actor was allowed to load. */
  deliveriesOf(webhookId: string, request: PageRequest): Page<object> {
    return listDeliveries(this.reader, webhookId, request);
  }

  measureImpact(after: AccessModel): Promise<AccessImpact[]> {
    return measureImpact(this.reader, after);
  }
}

/** A view inside a transaction, which commits only if its actor still has the rights that it used. */
export class Transaction extends ScopedView {
  constructor(
    organizationId: string,
    executor: Executor,
    catalog: Catalog,
    actor: Actor,
    private readonly demands: TargetDemands,
  ) {
    super(organizationId, executor, catalog, actor);
  }

  /** Applies the shield's rule to the mutation's target. Call it once all that could be NOT_FOUND has been found. */
  authorize(target: object): void {
    this.demands.judge(this.actor, target);
  }

  get recordWriter(): RecordWriter {
    return new RecordWriter(this.reader);
  }

  get succession(): Succession {
    return new Succession(this.reader);
  }
}
