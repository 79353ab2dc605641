import type { Member } from '../../../access/deciding/member';
import type { ModuleKey } from '../../../access/deciding/permission';
import type { Scope } from '../../../access/deciding/scope';
import { type Sql, sql } from '../../../postgres/sql';
import { groupBy } from '../../tenancy/batches';
import type { Reader } from '../../tenancy/reader';

/** How many records have these bits in this slot: in the whole module, or among one user's own. */
export interface Tally {
  slot: number;
  userId: string | null;
  isCreator: boolean | null;
  bits: string;
  records: number;
}

const markOf = (scopes: readonly Scope[], userId = ''): string =>
  scopes
    .map((scope) =>
      scope.kind === 'owners'
        ? scope.subordinates.has(userId) || scope.sameRole.has(userId)
        : scope.kind === 'everything',
    )
    .map(Number)
    .join('');

/** Counts a module's records by which of `scopes` reach them. Each slot has as many of those, in order. */
export async function tallyMarks(
  { actor, executor, organizationId }: Reader,
  module: ModuleKey,
  scopes: readonly Scope[],
  slots: readonly Member[][],
): Promise<Tally[]> {
  // The users of a role have one mark. The first is that of a deleted user, or of nobody.
  const roles = [[], ...groupBy(actor.model.members, (member) => member.roleId).values()];
  const roleOf = new Map(roles.flatMap((members, role) => members.map(({ id }) => [id, role])));
  const slotOf = new Map(slots.flatMap((members, slot) => members.map(({ id }) => [id, slot])));
  const ids = [...roleOf.keys()];

  const width = scopes.length / slots.length;
  const inSlot = sql`substring(reached FROM slot * ${width}::integer + 1 FOR ${width}::integer)::text`;

  // PostgreSQL cannot hash bits, so it first groups each owner's records by the roles of their other owners.
  const tally = (isCreator: boolean, user: Sql, other: Sql): Promise<Tally[]> =>
    executor.rows<Tally>(sql`
      WITH members AS (
        SELECT DISTINCT ON (id) *
        FROM unnest(${ids}::uuid[], ${[...roleOf.values()]}::integer[], ${ids.map((id) => slotOf.get(id) ?? null)}::integer[])
          AS m(id, role, slot)),
      role_by_user AS (SELECT jsonb_object_agg(id, role) FROM members),
      marks AS (
        SELECT DISTINCT ON (place) place - 1 AS role, mark
        FROM unnest(${roles.map(([one]) => markOf(scopes, one?.id))}::varbit[]) WITH ORDINALITY AS m(mark, place)),
      grouped AS (
        SELECT s.user_id, coalesce(m.role, 0) AS other, s.further, sum(s.records) AS records
        FROM (
          SELECT ${user} AS user_id, ${other} AS other_id, records, CASE WHEN cardinality(assignee_ids) > 1 THEN ARRAY(
            SELECT DISTINCT ((TABLE role_by_user) -> id::text)::integer FROM unnest(assignee_ids) AS id) END AS further
          FROM record_sums WHERE organization_id = ${organizationId} AND module = ${module}) AS s
        LEFT JOIN members m ON m.id = s.other_id
        WHERE ${isCreator}::boolean OR s.user_id <> s.other_id
        GROUP BY 1, 2, 3),
      owned AS (
        SELECT o.user_id, m.slot, o.records, own.mark | other.mark | CASE WHEN o.further IS NULL THEN own.mark
          ELSE (SELECT coalesce(bit_or(mark), own.mark) FROM marks WHERE role = ANY(o.further)) END AS reached
        FROM grouped o
        LEFT JOIN members m ON m.id = o.user_id
        LEFT JOIN marks own ON own.role = coalesce(m.role, 0)
        LEFT JOIN marks other ON other.role = o.other)
      SELECT slot, user_id AS "userId", ${isCreator}::boolean AS "isCreator", ${inSlot} AS bits, sum(records)::bigint AS records
      FROM owned WHERE slot IS NOT NULL GROUP BY 1, 2, 4
      UNION ALL
      SELECT slot, NULL, NULL, ${inSlot}, sum(records)::bigint
      FROM (
          SELECT bit_or(reached) AS reached, sum(records) AS records FROM owned
          WHERE ${isCreator}::boolean GROUP BY varbit_send(reached)) AS each_once,
        generate_series(0, ${slots.length - 1}::integer) AS slot
      GROUP BY 1, 4`);

  const sides = await Promise.all([
    tally(true, sql`created_by_id`, sql`assignee_ids[1]`),
    tally(false, sql`unnest(assignee_ids)`, sql`created_by_id`),
  ]);
  return sides.flat();
}
