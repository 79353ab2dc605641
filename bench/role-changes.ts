import { strictEqual } from 'node:assert';
import { type Dataset, query } from './cases';
import { anyOf, ask, median } from './load';

const REPEATS = 6;

const UPDATE_ROLE =
  'mutation ($id: ID!, $input: UpdateRoleInput!) { updateRole(id: $id, input: $input) { id } }';
const UPDATE_USER =
  'mutation ($id: ID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { id } }';

/** What a user should count, worked out from the records without Ambit's code or its owners table. */
const EXPECTED_COUNT = `
  WITH RECURSIVE me AS (
    SELECT u.id, u.role_id, r.permissions #>> '{CONTACTS,read}' AS level
    FROM users u JOIN roles r ON r.organization_id = u.organization_id AND r.id = u.role_id WHERE u.id = $2),
  below AS (SELECT r.id FROM roles r, me WHERE r.parent_id = me.role_id UNION SELECT r.id FROM roles r JOIN below ON r.parent_id = below.id),
  reach AS MATERIALIZED (
    SELECT u.id FROM users u, me
    WHERE u.id = me.id OR u.role_id IN (SELECT id FROM below) OR (me.level = 'ROLE' AND u.role_id = me.role_id))
  SELECT count(*)::integer AS total FROM records
  WHERE organization_id = $1 AND (created_by_id IN (SELECT id FROM reach) OR assignee_ids[1] IN (SELECT id FROM reach))`;

export type ChangeTimes = Record<'changeRole' | 'moveRole' | 'moveUser', number>;

/** Median milliseconds of each kind of change. Each is undone again, and must show in the very next request. */
export async function timeRoleChanges(url: string, dataset: Dataset): Promise<ChangeTimes> {
  const { id: organizationId, adminToken, roles, users } = dataset.organization;
  const team = anyOf(roles.filter(({ tier }) => tier === 'team'));
  const otherGroup = anyOf(roles.filter(({ tier, id }) => tier === 'group' && id !== team.parentId));
  const memberOf = (roleId: string | null): (typeof users)[number] =>
    anyOf(users.filter((user) => user.roleId === roleId));
  const [member, superior] = [memberOf(team.id), memberOf(team.parentId)];

  const time = async (
    mutation: string,
    id: string,
    inputs: object[],
    witness: typeof member,
  ): Promise<number> => {
    const times = [];
    const expected = new Map<object, number | undefined>();
    for (const input of Array.from({ length: REPEATS }, () => inputs).flat()) {
      const start = performance.now();
      await ask(url, { token: adminToken, body: { query: mutation, variables: { id, input } } });
      times.push(performance.now() - start);
      const { contacts } = await ask<{ contacts: { totalCount: number } }>(url, {
        token: witness.token,
        body: { query: '{ contacts { totalCount } }' },
      });
      if (!expected.has(input)) {
        const [row] = await query<{ total: number }>(dataset, EXPECTED_COUNT, [organizationId, witness.id]);
        expected.set(input, row?.total);
      }
      strictEqual(contacts.totalCount, expected.get(input));
    }
    return median(times);
  };

  return {
    changeRole: await time(
      UPDATE_ROLE,
      team.id,
      ['OWNER', 'ROLE'].map((read) => ({ permissions: [{ module: 'CONTACTS', read }] })),
      member,
    ),
    moveRole: await time(
      UPDATE_ROLE,
      team.id,
      [{ parentId: otherGroup.id }, { parentId: team.parentId }],
      superior,
    ),
    moveUser: await time(UPDATE_USER, member.id, [{ roleId: otherGroup.id }, { roleId: team.id }], superior),
  };
}
