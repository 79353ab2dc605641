import type { AccessModel } from '../access/access-model';
import { Actor } from '../access/actor';
import { forbidden, notFound, unauthenticated } from '../access/refusal';
import { renewAccessVersion, withAccessLock } from './access-lock';
import type { AccessModels } from './access-models';
import { Activities } from './activities';
import { type AuditEventRow, type AuditFilter, listAuditEvents } from './audit-log';
import { Batches, byId } from './batches';
import type { Connection, Executor } from './connection';
import { Consents } from './consents';
import { identify, type Principal } from './identity';
import type { Page, PageRequest } from './page';
import { People } from './people';
import type { Reader } from './reader';
import { type AccessImpact, measureImpact } from './records/access-impact';
import type { Catalog } from './records/catalog';
import { RecordReader } from './records/record-reader';
import { RecordWriter } from './records/record-writer';
import { Succession } from './records/succession';
import { RequestExecutor } from './request-executor';
import { Tenant, type TenantEntity, type TenantRow } from './tenant';
import { TimeEntries } from './time-entries';
import { listDeliveries } from './webhook-deliveries';

export interface Backend {
  readonly connection: Connection;
  readonly catalog: Catalog;
  readonly models: AccessModels;
}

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

/** A view inside a transaction, whose actor's rights cannot change before it ends. */
export class Transaction extends ScopedView {
  get recordWriter(): RecordWriter {
    return new RecordWriter(this.reader);
  }

  get succession(): Succession {
    return new Succession(this.reader);
  }
}

type Work<T> = (transaction: Transaction) => Promise<T>;

/** The one way to tenant data. It adds the organization, the scope and the field rules to everything. */
export class ScopedStore extends ScopedView {
  private readonly demands: ((actor: Actor) => void)[] = [];

  private constructor(
    private readonly backend: Backend,
    private readonly principal: Principal,
    actor: Actor,
    private readonly readOnly = false,
  ) {
    super(principal.organizationId, new RequestExecutor(backend.connection), backend.catalog, actor);
  }

  static async open(backend: Backend, principal: Principal): Promise<ScopedStore | undefined> {
    const actor = await identify(backend.connection, backend.models, principal);
    return actor && new ScopedStore(backend, principal, actor);
  }

  get sessionHash(): Buffer | undefined {
    return 'sessionHash' in this.principal ? this.principal.sessionHash : undefined;
  }

  /** A store that gives an administrator another user's answers, and refuses every write. */
  async viewAs(userId: string): Promise<ScopedStore> {
    const { model } = this.actor;
    if (!this.actor.isAdministrator) throw forbidden('Only an administrator may send Ambit-View-As.');
    const member = model.member(userId);
    if (!member?.active) throw notFound('active user to view as');
    await this.audit('user.viewed_as', userId);
    return new ScopedStore(this.backend, this.principal, new Actor(model, member), true);
  }

  requireWritable(): void {
    if (this.readOnly) throw forbidden('A request with Ambit-View-As cannot change anything.');
  }

  /** Checks now, and again inside each transaction, in case the right was taken away in between. */
  demand(check: (actor: Actor) => void): void {
    check(this.actor);
    this.demands.push(check);
  }

  /** For changes to data. */
  async write<T>(work: Work<T>): Promise<T> {
    const [result, actor] = await withAccessLock(
      this.backend.connection,
      this.organizationId,
      'shared',
      async (executor, version) => {
        const transaction = await this.enter(executor, version);
        return [await work(transaction), transaction.actor] as const;
      },
    );
    this.become(actor);
    return result;
  }

  /**
   * For changes to roles, users and settings. `precondition` sees the locked state before the caller's own
   * rights are checked again, so it can name the real obstacle to someone who lost them while waiting.
   */
  async administer<T>(work: Work<T>, precondition?: (model: AccessModel) => void): Promise<T> {
    const { connection, models } = this.backend;
    const [result, model] = await withAccessLock(
      connection,
      this.organizationId,
      'exclusive',
      async (executor, version) => {
        if (precondition) precondition(await models.at(executor, this.organizationId, version));
        const outcome = await work(await this.enter(executor, version));
        await renewAccessVersion(executor, this.organizationId);
        return [outcome, await models.load(executor, this.organizationId)] as const;
      },
    );
    // Someone who just deleted themselves still gets the answer to that request.
    const member = model.member(this.actor.id);
    if (member) this.become(new Actor(model, member));
    return result;
  }

  private async enter(executor: Executor, version: string | undefined): Promise<Transaction> {
    this.requireWritable();
    const { models } = this.backend;
    const unchanged = (await models.at(executor, this.organizationId, version)) === this.actor.model;
    const actor =
      unchanged && this.actor.member.active ? this.actor : await identify(executor, models, this.principal);
    if (!actor) throw unauthenticated();
    for (const check of this.demands) check(actor);
    return new Transaction(this.organizationId, executor, this.backend.catalog, actor);
  }

  private become(actor: Actor): void {
    this.reader = { ...this.reader, actor, batches: new Batches() };
  }
}
