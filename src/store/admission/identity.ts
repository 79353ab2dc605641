import { Actor } from '../../access/deciding/actor';
import type { Executor } from '../../postgres/pool/connection';
import { QUICK_ANSWER_MS } from '../../postgres/pool/gate';
import { prepared, type Sql, sql } from '../../postgres/sql';
import type { AccessModels } from './access-models';

/** Whom a store acts for: the bearer of a token or an API key, or a user whom the server itself names. */
export type Principal = { readonly organizationId: string } & (
  { readonly sessionHash: Buffer } | { readonly keyHash: Buffer } | { readonly userId: string }
);

function bearerOf(principal: Principal): Sql {
  if ('userId' in principal) return sql`SELECT ${principal.userId}::uuid AS id, false AS note_use`;
  if ('keyHash' in principal) {
    // Noted once a minute, so that reading through a key does not mean writing.
    return sql`SELECT i.id, coalesce(i.last_used_at < now() - interval '1 minute', true) AS note_use FROM integrations i
      WHERE i.organization_id = o.id AND i.key_hash = ${principal.keyHash}`;
  }
  return sql`SELECT s.user_id AS id, false AS note_use FROM sessions s
    WHERE s.organization_id = o.id AND s.token_hash = ${principal.sessionHash} AND s.expires_at > now()`;
}

/** The principal's rights at this moment, if they still stand for an active user. */
export async function identify(
  executor: Executor,
  models: AccessModels,
  principal: Principal,
): Promise<Actor | undefined> {
  const { organizationId } = principal;
  const [row] = await executor.rows<{ version: string; userId: string; noteUse: boolean }>(
    prepared(sql`
      SELECT o.access_version AS version, bearer.id AS "userId", bearer.note_use AS "noteUse"
      FROM organizations o, LATERAL (${bearerOf(principal)}) AS bearer WHERE o.id = ${organizationId}`),
    // Every request starts here, so this is where a database that has gone silent is noticed.
    QUICK_ANSWER_MS,
  );
  if (!row) return undefined;
  const model = await models.at(executor, organizationId, row.version);
  const member = model.member(row.userId);
  if (!member?.active) return undefined;
  if (row.noteUse && !executor.inTransaction) {
    await executor.rows(
      sql`UPDATE integrations SET last_used_at = now() WHERE organization_id = ${organizationId} AND id = ${member.id}`,
    );
  }
  return new Actor(model, member);
}
