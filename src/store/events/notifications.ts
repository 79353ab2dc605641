import type { OwnershipChange } from '../../access/deciding/record-events';
import type { Ownership } from '../../access/deciding/scope';
import { type Sql, sql } from '../../postgres/sql';
import { idFromHex } from '../tenancy/ids';

// A notification is an organization's id and then a line per change. With no lines, it says that access has changed.
// It carries ids alone: each listener reads the record for itself, under its own rights.

export const CHANNEL = 'ambit';

/** PostgreSQL's limit is 8,000 bytes. One change to a record with the most assignees fits. */
const MAX_PAYLOAD = 7900;

export interface Notice {
  readonly organizationId: string;
  readonly changes: readonly OwnershipChange[];
}

const encodeOwners = (owners: Ownership | null): string =>
  owners ? [owners.createdById, ...owners.assigneeIds].join('').replaceAll('-', '') : '';

function decodeOwners(text = ''): Ownership | null {
  const [createdById, ...assigneeIds] = (text.match(/.{32}/g) ?? []).map(idFromHex);
  return createdById ? { createdById, assigneeIds } : null;
}

/** An expression. PostgreSQL delivers its notifications only if the transaction commits, in the order of commits. */
export function notify({ organizationId, changes }: Notice): Sql {
  const payloads = [];
  let payload = organizationId;
  for (const { module, recordId, before, after, leaver } of changes) {
    const cause = leaver ? ` ${leaver.id} ${leaver.roleId}` : '';
    const line = `\n${module} ${recordId} ${encodeOwners(before)} ${encodeOwners(after)}${cause}`;
    if (payload.length + line.length > MAX_PAYLOAD) {
      payloads.push(payload);
      payload = organizationId;
    }
    payload += line;
  }
  return sql`(SELECT count(pg_notify(${CHANNEL}, payload)) FROM unnest(${[...payloads, payload]}::text[]) AS payload)`;
}

export const notifyOfAccessChange = (organizationId: string): Sql => notify({ organizationId, changes: [] });

export function readNotice(payload: string): Notice {
  const [organizationId = '', ...lines] = payload.split('\n');
  const changes = lines.map((line) => {
    const [module = '', recordId = '', before, after, id, roleId] = line.split(' ');
    const leaver = id && roleId ? { id, roleId } : undefined;
    return { module, recordId, before: decodeOwners(before), after: decodeOwners(after), leaver };
  });
  return { organizationId, changes };
}
