import { NOBODY } from './access-model';
import type { Actor } from './actor';
import type { Member } from './member';
import type { ModuleKey } from './permission';
import { decide, type Ownership, resolveScope, type Staffing } from './scope';

export type RecordEventKind = 'CREATED' | 'UPDATED' | 'DELETED';

export type Leaver = Pick<Member, 'id' | 'roleId'>;

export interface OwnershipChange {
  readonly module: ModuleKey;
  readonly recordId: string;
  /** Null for a record that did not exist yet. */
  readonly before: Ownership | null;
  /** Null for a record that is gone. */
  readonly after: Ownership | null;
  /** The owner whose removal from the organization caused it, with the role that they had. */
  readonly leaver?: Leaver;
}

const NO_ONE = '';

/** Whether the leaver's records were within the reader's reach, which a model without the leaver cannot tell. */
function reachedThrough({ id, roleId }: Leaver, { model, member, role }: Actor, module: ModuleKey): boolean {
  const leaverIf = (holds: boolean): ReadonlySet<string> => (holds ? new Set([id]) : NOBODY);
  const staffing: Staffing = {
    module: (key) => model.module(key),
    membersOf: (other) => leaverIf(other === roleId),
    subordinatesOf: (other) => leaverIf(model.roles.isBelow(roleId, other)),
  };
  return decide(resolveScope(staffing, member, role, module, 'read'), { createdById: id, assigneeIds: [] })
    .allowed;
}

/**
 * How a change looks to one reader: coming into reach is a creation, and leaving it a deletion. The answer is the
 * same whether the reader's model still has the leaver, as when webhooks are queued, or has lost them.
 */
export function eventFor(
  reader: Actor,
  { module, before, after, leaver }: OwnershipChange,
): RecordEventKind | undefined {
  const reaches = (owners: Ownership | null): boolean => {
    if (!owners) return false;
    const createdById = owners.createdById === leaver?.id ? NO_ONE : owners.createdById;
    return reader.may('read', { module, createdById, assigneeIds: owners.assigneeIds });
  };
  const saw = reaches(before) || (leaver !== undefined && reachedThrough(leaver, reader, module));
  if (!reaches(after)) return saw ? 'DELETED' : undefined;
  if (!saw) return 'CREATED';
  const onlyLostItsCreator = leaver && before?.assigneeIds.join() === after?.assigneeIds.join();
  return onlyLostItsCreator ? undefined : 'UPDATED';
}
