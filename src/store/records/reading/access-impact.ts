import type { AccessModel } from '../../../access/deciding/access-model';
import { Actor } from '../../../access/deciding/actor';
import type { Member } from '../../../access/deciding/member';
import { type ModuleKey, type Right, RIGHTS } from '../../../access/deciding/permission';
import { decide, reachSameRecords, type Scope } from '../../../access/deciding/scope';
import { sql } from '../../../postgres/sql';
import { groupBy } from '../../tenancy/batches';
import type { Reader } from '../../tenancy/reader';

// Counting each user's records apart would scan a module thousands of times. But the users of one role have the
// same scopes, except that each also reaches their own records. So each affected role gets a slot of six bits,
// one per right before and after the change, and each user is marked with the bits of the scopes that reach records
// through them. The OR of its owners' marks then says which scopes reach a record, and one pass counts them all.

export interface AccessImpact {
  readonly userId: string;
  readonly module: ModuleKey;
  readonly right: Right;
  readonly gained: number;
  readonly lost: number;
}

/** How many records have these bits in this slot: in the whole module, or among one user's own. */
interface Tally {
  slot: number;
  userId: string | null;
  isCreator: boolean | null;
  bits: string;
  records: number;
}

const SLOT_WIDTH = RIGHTS.length * 2;

type Models = readonly [before: AccessModel, after: AccessModel];

/** A change of roles can suspend or revive an integration, so each model says for itself who is active. */
const actorsOf = (models: Models, member: Member): Actor[] =>
  models.map((model) => new Actor(model, model.member(member.id) ?? member));

const scopesOf = (models: Models, member: Member, module: ModuleKey, right: Right): [Scope, Scope] =>
  actorsOf(models, member).map((actor) => actor.scope(module, right)) as [Scope, Scope];

const standingOf = (models: Models, member: Member): string =>
  [member.roleId, ...actorsOf(models, member).map((actor) => actor.member.active)].join();

/** What each active user would gain and lose if the roles were those of `after`. Archived records count. */
export async function measureImpact(reader: Reader, after: AccessModel): Promise<AccessImpact[]> {
  reader.actor.requireAdministrator();
  const models: Models = [reader.actor.model, after];
  const roles = [...groupBy(after.members, (member) => standingOf(models, member)).values()];

  const impacts: AccessImpact[][] = [];
  for (const { key: module } of after.modules) {
    const slots = roles
      .map((members) => ({
        members,
        pairs: members
          .slice(0, 1)
          .flatMap((one) => RIGHTS.map((right) => scopesOf(models, one, module, right))),
      }))
      .filter(({ pairs }) => !pairs.every(([before, then]) => reachSameRecords(before, then)));
    if (slots.length === 0) continue;

    const tallies = await tally(
      reader,
      module,
      slots.flatMap(({ pairs }) => pairs.flat()),
      slots.map(({ members }) => members),
    );
    const grouped = groupBy(tallies, ({ slot, userId }) => userId ?? String(slot));
    slots.forEach(({ members }, slot) => {
      const shared = grouped.get(String(slot)) ?? [];
      for (const member of members)
        impacts.push(impactOn(models, member, module, shared, grouped.get(member.id) ?? []));
    });
  }
  return impacts.flat();
}

function impactOn(
  models: Models,
  member: Member,
  module: ModuleKey,
  shared: readonly Tally[],
  own: readonly Tally[],
): AccessImpact[] {
  return RIGHTS.flatMap((right, index) => {
    const [before, after] = scopesOf(models, member, module, right);
    const impact = { userId: member.id, module, right, gained: 0, lost: 0 };
    const count = ({ bits }: Tally, records: number, ownBefore = false, ownAfter = false): void => {
      const [had, has] = [ownBefore || bits[index * 2] === '1', ownAfter || bits[index * 2 + 1] === '1'];
      if (has && !had) impact.gained += records;
      if (had && !has) impact.lost += records;
    };

    for (const each of shared) count(each, each.records);
    // The user's own records were counted above as if they were someone else's.
    for (const each of own) {
      const ownership = each.isCreator
        ? { createdById: member.id, assigneeIds: [] }
        : { createdById: '', assigneeIds: [member.id] };
      count(each, -each.records);
      count(each, each.records, decide(before, ownership).allowed, decide(after, ownership).allowed);
    }
    return impact.gained + impact.lost > 0 ? impact : [];
  });
}

function tally(
  { actor, executor, organizationId }: Reader,
  module: ModuleKey,
  scopes: readonly Scope[],
  slots: readonly Member[][],
): Promise<Tally[]> {
  const markOf = (userId: string): string =>
    scopes
      .map((scope) =>
        scope.kind === 'owners'
          ? scope.subordinates.has(userId) || scope.sameRole.has(userId)
          : scope.kind === 'everything',
      )
      .map(Number)
      .join('');
  const { members } = actor.model;
  const marks = new Map(
    [...groupBy(members, (member) => member.roleId)].map(([roleId, [one]]) => [
      roleId,
      markOf(one?.id ?? ''),
    ]),
  );
  const slotOf = new Map(slots.flatMap((users, slot) => users.map(({ id }) => [id, slot])));

  const inSlot = sql`substring(reached FROM slot * ${SLOT_WIDTH}::integer + 1 FOR ${SLOT_WIDTH}::integer)::text`;
  return executor.rows<Tally>(sql`
    WITH owned AS (
      SELECT user_id, slot, is_creator, reached, count(*) AS records FROM (
        SELECT o.user_id, m.slot, o.user_id = o.created_by_id AS is_creator,
          bit_or(coalesce(m.mark, ${markOf('')}::varbit)) OVER (PARTITION BY o.record_id) AS reached
        FROM users u
        JOIN record_owners o ON o.organization_id = u.organization_id AND o.user_id = u.id AND o.module = ${module}
        LEFT JOIN unnest(
          ${members.map(({ id }) => id)}::uuid[],
          ${members.map(({ roleId }) => marks.get(roleId))}::varbit[],
          ${members.map(({ id }) => slotOf.get(id) ?? null)}::integer[]
        ) AS m(user_id, mark, slot) ON m.user_id = u.id
        WHERE u.organization_id = ${organizationId}) AS marked
      GROUP BY 1, 2, 3, 4)
    SELECT slot, user_id AS "userId", is_creator AS "isCreator", ${inSlot} AS bits, sum(records)::bigint AS records
    FROM owned WHERE slot IS NOT NULL GROUP BY 1, 2, 3, 4
    UNION ALL
    SELECT slot, NULL, NULL, ${inSlot}, sum(records)::bigint
    FROM (SELECT reached, sum(records) AS records FROM owned WHERE is_creator GROUP BY 1) AS each_once,
      generate_series(0, ${slots.length - 1}::integer) AS slot
    GROUP BY 1, 4`);
}
