import {
  CREATE_ROLE,
  CREATE_USER,
  Organization,
  PASSWORD,
  unique,
  UPDATE_USER,
} from '../support/organization';
import { chain, changeRole, DELETE_ROLE, patch, readModule, readRole } from './operations';

const ROUNDS = 8;

let organization, admin;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

/** A test that repeats, sending its simultaneous requests in a different order every other round. */
function raceTest(name, playRound) {
  test(name, async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const inTurn = (list) => (round % 2 === 0 ? list : list.toReversed());
      await playRound(async (...requests) =>
        inTurn(await Promise.all(inTurn(requests).map((send) => send()))),
      );
    }
  });
}

const move = (id, parentId) => () => changeRole(organization, id, { parentId });
const remove = (id) => () => admin.outcome(DELETE_ROLE, { id });
const setEdit =
  (id, edit, cascade = false) =>
  () =>
    changeRole(organization, id, patch('DEALS', { edit }), cascade);
const parentOf = async (id) => (await readRole(organization, id)).parent?.id ?? null;
const editOf = async (id) => (await readModule(organization, id, 'DEALS')).edit;

raceTest('of two moves that together make a cycle, one is refused', async (race) => {
  const [first, belowFirst] = await chain(organization, {}, {});
  const [second, belowSecond] = await chain(organization, {}, {});

  const outcomes = await race(move(first, belowSecond), move(second, belowFirst));

  expect([
    { outcomes: ['OK', 'BAD_USER_INPUT'], parents: [belowSecond, null] },
    { outcomes: ['BAD_USER_INPUT', 'OK'], parents: [null, belowFirst] },
  ]).toContainEqual({ outcomes, parents: [await parentOf(first), await parentOf(second)] });
});

raceTest('a parent is lowered or its child is raised, never both', async (race) => {
  const [parent, child] = await chain(organization, patch('DEALS', { edit: 'ROLE' }), {});

  const outcomes = await race(setEdit(parent, 'OWNER'), setEdit(child, 'ROLE'));

  expect([
    { outcomes: ['OK', 'ROLE_EXCEEDS_PARENT'], levels: ['OWNER', 'OWNER'] },
    { outcomes: ['ROLE_EXCEEDS_PARENT', 'OK'], levels: ['ROLE', 'ROLE'] },
  ]).toContainEqual({ outcomes, levels: [await editOf(parent), await editOf(child)] });
});

raceTest('a cascade caps a child that is raised at the same moment', async (race) => {
  const [parent, child] = await chain(organization, patch('DEALS', { edit: 'ROLE' }), {});

  const [lowering, raising] = await race(setEdit(parent, 'OWNER', true), setEdit(child, 'ROLE'));

  expect(lowering).toBe('OK');
  expect(['OK', 'ROLE_EXCEEDS_PARENT']).toContain(raising);
  expect(await editOf(child)).toBe('OWNER');
});

raceTest('a role is deleted or an existing user is put in it, never both', async (race) => {
  const roleId = await organization.role();
  const { DEFAULT_USER } = organization.builtIn;
  const email = `${unique('user')}@example.com`;
  const { id } = await admin.get(CREATE_USER, {
    input: { firstName: 'Test', lastName: 'User', email, password: PASSWORD, roleId: DEFAULT_USER },
  });

  const outcomes = await race(remove(roleId), () => admin.outcome(UPDATE_USER, { id, input: { roleId } }));

  const { role } = await admin.get('query ($id: ID!) { user(id: $id) { role { id } } }', { id });
  expect([
    { outcomes: ['OK', 'NOT_FOUND'], role: { id: DEFAULT_USER } },
    { outcomes: ['CONFLICT', 'OK'], role: { id: roleId } },
  ]).toContainEqual({ outcomes, role });
});

raceTest('a role is deleted or a new user is created in it, never both', async (race) => {
  const roleId = await organization.role();
  const email = `${unique('user')}@example.com`;
  const input = { firstName: 'Test', lastName: 'User', email, password: PASSWORD, roleId };

  const outcomes = await race(remove(roleId), () => admin.outcome(CREATE_USER, { input }));

  const { nodes } = await admin.get(
    'query ($email: String) { users(filter: { search: $email }) { nodes { role { id } } } }',
    { email },
  );
  expect([
    { outcomes: ['OK', 'NOT_FOUND'], nodes: [] },
    { outcomes: ['CONFLICT', 'OK'], nodes: [{ role: { id: roleId } }] },
  ]).toContainEqual({ outcomes, nodes });
});

raceTest('a role moved under one that is being deleted keeps a living parent', async (race) => {
  const [top, doomed] = await chain(organization, {}, {});
  const moved = await organization.role();

  const outcomes = await race(remove(doomed), move(moved, doomed));

  expect([
    { outcomes: ['OK', 'NOT_FOUND'], parent: null },
    { outcomes: ['OK', 'OK'], parent: top },
  ]).toContainEqual({ outcomes, parent: await parentOf(moved) });
});

raceTest('two patches of one role both hold', async (race) => {
  const id = await organization.role();

  const outcomes = await race(setEdit(id, 'ROLE'), () =>
    changeRole(organization, id, patch('DEALS', { create: false })),
  );

  expect(outcomes).toEqual(['OK', 'OK']);
  expect(await readModule(organization, id, 'DEALS')).toMatchObject({ edit: 'ROLE', create: false });
});

raceTest('a name goes to one of two roles', async (race) => {
  const name = unique('role');
  const create = (spelling) => () => admin.outcome(CREATE_ROLE, { input: { name: spelling } });

  const outcomes = await race(create(name), create(name.toUpperCase()));

  expect(outcomes.sort()).toEqual(['CONFLICT', 'OK']);
});
