import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { addUser, USER } from './operations';

const WAYS_OUT = {
  deactivate: (organization, id) => [UPDATE_USER, { id, input: { active: false } }],
  demote: (organization, id) => [UPDATE_USER, { id, input: { roleId: organization.builtIn.MANAGER } }],
  delete: (organization, id) => [DELETE_USER, { id }],
};
const WAYS = Object.keys(WAYS_OUT);

const remove = (way, organization, actor, id) => actor.outcome(...WAYS_OUT[way](organization, id));

describe('the last administrator', () => {
  let organization, admin;

  // None of these users could take over, so none may count as a second administrator.
  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    const roleId = organization.builtIn.ADMINISTRATOR;
    for (const way of WAYS)
      await admin.get(...WAYS_OUT[way](organization, await addUser(organization, { roleId })));
    await addUser(organization, { roleId: await organization.role({ parentId: roleId }) });
  });

  test.each(WAYS)('cannot %s themselves', async (way) => {
    const before = await admin.get(USER, { id: admin.id });

    expect(await remove(way, organization, admin, admin.id)).toBe('LAST_ADMINISTRATOR');
    expect(await admin.get(USER, { id: admin.id })).toEqual(before);
  });

  test('cannot leave by handing their records over', async () => {
    const transferTo = await addUser(organization);
    const id = await admin.create('CONTACTS');

    expect(await admin.outcome(DELETE_USER, { id: admin.id, transferTo })).toBe('LAST_ADMINISTRATOR');
    expect(await admin.get('query ($id: ID!) { record(id: $id) { assignees { id } } }', { id })).toEqual({
      assignees: [],
    });
  });

  test('keeps no part of a refused change', async () => {
    const input = { firstName: 'Changed', active: false };

    expect(await admin.outcome(UPDATE_USER, { id: admin.id, input })).toBe('LAST_ADMINISTRATOR');
    expect(await admin.get('{ me { firstName } }')).toEqual({ firstName: 'First' });
  });

  test('can send back their own role and active flag', async () => {
    const input = { roleId: organization.builtIn.ADMINISTRATOR, active: true };

    expect(await admin.outcome(UPDATE_USER, { id: admin.id, input })).toBe('OK');
  });

  test('can remove an inactive administrator', async () => {
    const { nodes } = await admin.get('{ users(filter: { active: false }) { nodes { id } } }');

    expect(await remove('delete', organization, admin, nodes[0].id)).toBe('OK');
  });
});

test.each(WAYS)('an administrator can %s themselves once there is another', async (way) => {
  const organization = await Organization.create();
  const successor = await organization.member(organization.builtIn.ADMINISTRATOR);

  expect(await remove(way, organization, organization.admin, organization.admin.id)).toBe('OK');
  expect(await remove(way, organization, successor, successor.id)).toBe('LAST_ADMINISTRATOR');
});

describe('two administrators at once', () => {
  const ROUNDS = 3;

  async function activeAdministrators(organization, witness) {
    const query = 'query ($filter: UserFilter) { users(filter: $filter) { nodes { id } } }';
    const { nodes } = await witness.get(query, {
      filter: { roleId: organization.builtIn.ADMINISTRATOR, active: true },
    });
    return nodes.map((user) => user.id);
  }

  test.each([
    ['demote', 'demote', 'each other'],
    ['deactivate', 'deactivate', 'each other'],
    ['delete', 'delete', 'each other'],
    ['demote', 'delete', 'each other'],
    ['demote', 'deactivate', 'themselves'],
  ])('who %s and %s %s leave exactly one', async (firstWay, secondWay, whom) => {
    const organization = await Organization.create();
    let survivor = organization.admin;

    for (let round = 0; round < ROUNDS; round++) {
      const email = `rival${round}@example.com`;
      await addUser(
        { ...organization, admin: survivor },
        { email, roleId: organization.builtIn.ADMINISTRATOR },
      );
      const actors = [survivor, await organization.logIn(email)];
      const targets = whom === 'themselves' ? actors : actors.toReversed();

      const outcomes = await Promise.all([
        remove(firstWay, organization, actors[0], targets[0].id),
        remove(secondWay, organization, actors[1], targets[1].id),
      ]);

      expect(outcomes.filter((outcome) => outcome === 'OK')).toHaveLength(1);
      const refused = outcomes.findIndex((outcome) => outcome !== 'OK');
      // A request that arrives after the other has ended finds its sender already out of office.
      expect(['LAST_ADMINISTRATOR', 'FORBIDDEN', 'UNAUTHENTICATED']).toContain(outcomes[refused]);
      survivor = targets[refused];
      expect(await activeAdministrators(organization, survivor)).toEqual([survivor.id]);
    }
  });
});
