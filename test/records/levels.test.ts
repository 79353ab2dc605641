import { MODULES } from '../support/modules';
import { Organization, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import {
  ALL_MODULES,
  ARCHIVE,
  ASSIGN,
  closed,
  DELETE,
  grant,
  listNames,
  listQuery,
  privately,
  read,
  readOnly,
  runAliased,
  sorted,
  UNARCHIVE,
} from './operations';

// The caller's role has a parent, a sibling, a child and a grandchild. A record is named after how it is owned.
const MINE = ['created', 'assigned'];
const BELOW = ['child', 'grandchild', 'assignedBelow'];
const PEERS = ['peer', 'assignedToPeer'];
const EVERY = [...MINE, ...BELOW, ...PEERS, 'parent', 'sibling'];

const READ_REACH = { OWNER: [...MINE, ...BELOW], ROLE: [...MINE, ...BELOW, ...PEERS], ORGANIZATION: EVERY };
const CHANGE_REACH = { ...READ_REACH, NONE: [], OWNER: MINE };

let organization, admin, caller, roles;
const records = {};

const setPermission = (permission) =>
  admin.get(UPDATE_ROLE, { id: roles.own, input: { permissions: [permission] }, cascade: true });

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  const roleUnder = (parentId) =>
    organization.role({ parentId, permissions: ALL_MODULES.map((module) => grant(module)) });
  roles = { parent: await roleUnder(null) };
  roles.own = await roleUnder(roles.parent);
  roles.sibling = await roleUnder(roles.parent);
  roles.child = await roleUnder(roles.own);
  roles.grandchild = await roleUnder(roles.child);

  caller = await organization.member(roles.own);
  const [peer, parent, sibling, child, grandchild] = await Promise.all(
    ['own', 'parent', 'sibling', 'child', 'grandchild'].map((role) => organization.member(roles[role])),
  );
  const creators = { created: caller, peer, parent, sibling, child, grandchild };
  const assignees = { assigned: caller, assignedToPeer: peer, assignedBelow: grandchild };
  for (const module of ALL_MODULES) {
    const create = (name) =>
      creators[name]?.create(module, { name }) ??
      admin.create(module, { name, assigneeIds: [assignees[name].id] });
    records[module] = await Promise.all(EVERY.map(create));
  }
});

/** Runs one root field for each of the module's records, and gives the results by the record's name. */
async function forEachRecord(module, operation, field, pick) {
  const results = await runAliased(caller, operation, records[module].map(field));
  return Object.fromEntries(results.map((result, index) => [EVERY[index], pick(result)]));
}

async function expectReach(module, readable, editable, deletable) {
  const byName = (answer) => Object.fromEntries(EVERY.map((name) => [name, answer(name)]));
  const codes = (reach) =>
    byName((name) => (!readable.includes(name) ? 'NOT_FOUND' : reach.includes(name) ? 'OK' : 'FORBIDDEN'));
  const attempt = (field) => forEachRecord(module, 'mutation', field, ({ code }) => code);

  expect(sorted(await listNames(caller, module))).toEqual(sorted(readable));
  const flags = (id) => `record(id: "${id}") { permissions { edit delete } }`;
  expect(await forEachRecord(module, 'query', flags, (result) => result)).toEqual(
    byName((name) => ({
      code: 'OK',
      value: readable.includes(name)
        ? { permissions: { edit: editable.includes(name), delete: deletable.includes(name) } }
        : null,
    })),
  );
  const { type } = MODULES[module];
  expect(await attempt((id) => `update${type}(id: "${id}", input: { description: "x" }) { id }`)).toEqual(
    codes(editable),
  );
  expect(await attempt((id) => `unarchiveRecord(id: "${id}") { id }`)).toEqual(codes(deletable));
}

describe.each(ALL_MODULES)('%s', (module) => {
  test.each([
    ['ORGANIZATION', 'ORGANIZATION', 'ROLE'],
    ['ORGANIZATION', 'OWNER', 'ORGANIZATION'],
    ['ROLE', 'ROLE', 'NONE'],
    ['OWNER', 'NONE', 'OWNER'],
  ])('read %s, edit %s, delete %s', async (read, edit, remove) => {
    await setPermission(grant(module, { read, edit, delete: remove }));
    await expectReach(module, READ_REACH[read], CHANGE_REACH[edit], CHANGE_REACH[remove]);
  });

  test('private: the records of subordinates are seen but not changed', async () => {
    await setPermission(privately(module));
    await expectReach(module, READ_REACH.OWNER, MINE, MODULES[module].hasTeam ? ['created'] : MINE);
  });

  test.each([
    ['no access', closed(module)],
    ['public without read', { module, access: 'PUBLIC', read: 'NONE' }],
  ])('%s closes the module, even for what one created', async (_, permission) => {
    const [id] = records[module];
    const statuses = `{ statuses(module: ${module}) { id } }`;
    await setPermission(grant(module));
    expect(await caller.outcome(statuses)).toBe('OK');
    expect(await read(caller, module, id)).toEqual({ id });

    await setPermission(permission);
    expect(await caller.outcome(listQuery(module))).toBe('FORBIDDEN');
    expect(await caller.outcome(statuses)).toBe('FORBIDDEN');
    expect(await caller.outcome(MODULES[module].create, { input: { name: 'New' } })).toBe('FORBIDDEN');
    expect(await read(caller, module, id)).toBeNull();
    for (const mutation of [MODULES[module].update, ASSIGN, ARCHIVE, UNARCHIVE, DELETE]) {
      expect(await caller.outcome(mutation, { id, input: { name: 'New' }, add: [caller.id] })).toBe(
        'NOT_FOUND',
      );
    }
  });

  test('a reader changes nothing, and each right opens only its own mutations', async () => {
    const { create, update } = MODULES[module];
    const id = await admin.create(module);
    const variables = { id, input: { name: 'Changed' }, add: [caller.id] };
    const expectOutcome = async (mutations, code) => {
      for (const mutation of mutations) expect(await caller.outcome(mutation, variables)).toBe(code);
    };
    const snapshot = () => read(admin, module, id, 'name version updatedAt archivedAt assignees { id }');
    const before = await snapshot();

    await setPermission(readOnly(module));
    await expectOutcome([create, update, ASSIGN, ARCHIVE, UNARCHIVE, DELETE], 'FORBIDDEN');
    expect(await snapshot()).toEqual(before);

    await setPermission({ ...readOnly(module), edit: 'ORGANIZATION' });
    await expectOutcome([update, ASSIGN], 'OK');
    await expectOutcome([create, ARCHIVE, UNARCHIVE, DELETE], 'FORBIDDEN');

    await setPermission({ ...readOnly(module), delete: 'ORGANIZATION' });
    await expectOutcome([create, update, ASSIGN], 'FORBIDDEN');
    await expectOutcome([ARCHIVE, UNARCHIVE, DELETE], 'OK');

    await setPermission({ ...readOnly(module), create: true });
    await admin.get(DELETE, { id: await caller.create(module) });
  });
});

describe('ownership follows the present state', () => {
  let id, owner;

  beforeAll(async () => {
    await setPermission(privately('DEALS'));
    owner = await organization.member(roles.sibling);
    id = await owner.create('DEALS');
  });

  test("a user's records move with them to another role", async () => {
    expect(await read(caller, 'DEALS', id)).toBeNull();
    await admin.get(UPDATE_USER, { id: owner.id, input: { roleId: roles.grandchild } });
    expect(await read(caller, 'DEALS', id)).toEqual({ id });
    await admin.get(UPDATE_USER, { id: owner.id, input: { roleId: roles.sibling } });
    expect(await read(caller, 'DEALS', id)).toBeNull();
  });

  test('giving up a record succeeds and returns null, and the next mutation no longer finds it', async () => {
    await owner.get(ASSIGN, { id, add: [caller.id] });
    const results = await runAliased(caller, 'mutation', [
      `updateDeal(id: "${id}", input: { name: "Mine" }) { name }`,
      `updateAssignees(recordId: "${id}", remove: ["${caller.id}"]) { id }`,
      `updateDeal(id: "${id}", input: { name: "Too late" }) { name }`,
    ]);
    expect(results).toEqual([
      { value: { name: 'Mine' }, code: 'OK' },
      { value: null, code: 'OK' },
      { value: null, code: 'NOT_FOUND' },
    ]);
    expect(await read(admin, 'DEALS', id, 'name assignees { id }')).toEqual({ name: 'Mine', assignees: [] });
  });

  test('a creator who was an assignee too still owns the record once unassigned', async () => {
    const own = await caller.create('DEALS', { name: 'Twice mine', assigneeIds: [caller.id] });
    const filter = { name: { eq: 'Twice mine' } };
    expect(await listNames(caller, 'DEALS', { filter })).toEqual(['Twice mine']);
    expect(await caller.get(ASSIGN, { id: own, remove: [caller.id] })).toEqual({ id: own, assignees: [] });
    expect(await listNames(caller, 'DEALS', { filter })).toEqual(['Twice mine']);
  });

  test('a superior keeps seeing the records of a deactivated subordinate', async () => {
    await admin.get(UPDATE_USER, { id: owner.id, input: { roleId: roles.child, active: false } });
    expect(await read(caller, 'DEALS', id)).toEqual({ id });
  });

  test('whoever may edit a record can take it on, and gains the rights of an owner', async () => {
    await setPermission(grant('DEALS', { delete: 'OWNER' }));
    const other = await admin.create('DEALS');
    expect(await caller.outcome(DELETE, { id: other })).toBe('FORBIDDEN');
    await caller.get(ASSIGN, { id: other, add: [caller.id] });
    expect(await caller.outcome(DELETE, { id: other })).toBe('OK');
  });
});
