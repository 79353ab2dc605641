import { Actor } from '../access/actor';
import type { AccessModels } from './access-models';
import type { Executor } from './connection';
import { prepared, type Sql, sql } from './sql';

/** Whom a store acts for: the bearer of a token, or a user whom the server itself names. */
export type Principal = { readonly organizationId: string } & (
  { readonly sessionHash: Buffer } | { readonly userId: string }
);

function userIdOf(principal: Principal): Sql {
  if ('userId' in principal) return sql`${principal.userId}::uuid`;
  return sql`(
    SELECT s.user_id FROM sessions s
    WHERE s.organization_id = o.id AND s.token_hash = ${principal.sessionHash} AND s.expires_at > now())`;
}

/** The principal's rights at this moment, if they still stand for an active user. */
export async function identify(
  executor: Executor,
  models: AccessModels,
  principal: Principal,
): Promise<Actor | undefined> {
  const [row] = await executor.rows<{ version: string; userId: string | null }>(
    prepared(sql`
    SELECT o.access_version AS version, ${userIdOf(principal)} AS "userId"
    FROM organizations o WHERE o.id = ${principal.organizationId}`),
  );
  if (!row?.userId) return undefined;
  const model = await models.at(executor, principal.organizationId, row.version);
  const member = model.member(row.userId);
  return member?.active ? new Actor(model, member) : undefined;
}
