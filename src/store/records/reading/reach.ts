import type { OwnersScope } from '../../../access/deciding/scope';
import { type Sql, sql } from '../../../postgres/sql';

const UUID_OID = 2950;
const ELEMENT_BYTES = 20;

const encodedCircles = new WeakMap<ReadonlySet<string>, Buffer>();
const encodedScopes = new WeakMap<OwnersScope, Buffer>();

const encodeId = (id: string): string => `00000010${id.replaceAll('-', '')}`;

function encodeCircle(circle: ReadonlySet<string>): Buffer {
  let encoded = encodedCircles.get(circle);
  if (!encoded)
    encodedCircles.set(circle, (encoded = Buffer.from([...circle].map(encodeId).join(''), 'hex')));
  return encoded;
}

/** In PostgreSQL's binary array format: a reach of hundreds is then copied on each request, not printed and parsed. */
function encodeReach(scope: OwnersScope): Buffer {
  let encoded = encodedScopes.get(scope);
  if (!encoded) {
    const own = scope.sameRole.has(scope.self)
      ? encodeCircle(scope.sameRole)
      : Buffer.from(encodeId(scope.self), 'hex');
    const array = Buffer.concat([Buffer.alloc(ELEMENT_BYTES), own, encodeCircle(scope.subordinates)]);
    // Dimensions, whether there are nulls, the element type, the length and the first index.
    [1, 0, UUID_OID, reachSize(scope), 1].forEach((word, index) => array.writeInt32BE(word, index * 4));
    encodedScopes.set(scope, (encoded = array));
  }
  return encoded;
}

export const reachSize = ({ subordinates, sameRole }: OwnersScope): number =>
  subordinates.size + Math.max(sameRole.size, 1);

/** The users whose records the scope reaches, each once. */
export const reachOf = (scope: OwnersScope): Sql => sql`${encodeReach(scope)}::uuid[]`;

/** The same, hidden from the planner, so that one prepared plan serves every caller. */
export const opaqueReachOf = (scope: OwnersScope): Sql => sql`(SELECT ${reachOf(scope)})::uuid[]`;
