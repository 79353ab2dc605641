import type { AccessModel } from '../access/access-model';
import type { Actor } from '../access/actor';
import { Activities } from './activities';
import { type AuditEventRow, type AuditFilter, listAuditEvents } from './audit-log';
import { Batches, byId } from './batches';
import type { Executor } from './connection';
import { Consents } from './consents';
import type { TargetDemands } from './demands';
import type { Page, PageRequest } from './page';
import { People } from './people';
import type { Reader } from './reader';
import { type AccessImpact, measureImpact } from './records/access-impact';
import type { Catalog } from './records/catalog';
import { RecordReader } from './records/record-reader';
import { RecordWriter } from './records/record-writer';
import { Succession } from './records/succession';
import { Tenant, type TenantEntity, type TenantRow } from './tenant';
import { TimeEntries } from './time-entries';
import { listDeliveries } from './webhook-deliveries';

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
