import type { Actor } from '../access/actor';
import type { Batches } from './batches';
import type { Executor } from './connection';
import type { Catalog } from './records/catalog';

/** What each part of the scoped store works with. It never leaves the database layer. */
export interface Reader {
  readonly organizationId: string;
  readonly actor: Actor;
  readonly catalog: Catalog;
  readonly executor: Executor;
  readonly batches: Batches;
}
