import type { Actor } from './actor';
import type { ModuleKey } from './permission';
import type { Ownership } from './scope';

export type RecordEventKind = 'CREATED' | 'UPDATED' | 'DELETED';

export interface OwnershipChange {
  readonly module: ModuleKey;
  readonly recordId: string;
  /** Null for a record that did not exist yet. */
  readonly before: Ownership | null;
  /** Null for a record that is gone. */
  readonly after: Ownership | null;
}

/** How a change looks to one reader: coming into reach is a creation, and leaving it a deletion. */
export function eventFor(
  reader: Actor,
  { module, before, after }: OwnershipChange,
): RecordEventKind | undefined {
  const [saw, sees] = [before, after].map((owners) => owners && reader.may('read', { ...owners, module }));
  if (sees) return saw ? 'UPDATED' : 'CREATED';
  return saw ? 'DELETED' : undefined;
}
