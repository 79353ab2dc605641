import type { Actor } from '../../access/deciding/actor';
import type { Executor } from '../../postgres/pool/connection';
import type { Catalog } from '../records/catalog';
import type { Batches } from './batches';

/** What each part of the scoped store works with. It never leaves the database layer. */
export interface Reader {
  readonly organizationId: string;
  readonly actor: Actor;
  readonly catalog: Catalog;
  readonly executor: Executor;
  readonly batches: Batches;
}
