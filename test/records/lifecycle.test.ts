import { MODULES } from '../support/modules';
import { Organization, unique, UPDATE_USER } from '../support/organization';
import {
  ALL_MODULES,
  ARCHIVE,
  ASSIGN,
  DELETE,
  idsOf,
  listNames,
  read,
  sorted,
  UNARCHIVE,
  UNKNOWN_ID,
} from './operations';
import { sampleValues } from './own-fields';

const STATUSES = 'query ($module: Module!) { statuses(module: $module) { id module name } }';

let admin, colleague, inactive, stranger;

beforeAll(async () => {
  const organization = await Organization.create();
  admin = organization.admin;
  colleague = await organization.member();
  inactive = await organization.member();
  await admin.get(UPDATE_USER, { id: inactive.id, input: { active: false } });
  stranger = (await Organization.create()).admin;
});

describe.each(ALL_MODULES)('%s', (module) => {
  const { create, update } = MODULES[module];
  const low = { description: 'First\ndraft', ...sampleValues(module, 'low') };
  const high = { description: 'Second draft', ...sampleValues(module, 'high') };
  const empty = Object.fromEntries(Object.keys(low).map((field) => [field, null]));
  const values = Object.keys(low).join(' ');
  const assigneesOf = async (id) =>
    sorted(idsOf((await read(admin, module, id, 'assignees { id }')).assignees));

  test('a record keeps everything that it was created with', async () => {
    const [status] = await admin.get(STATUSES, { module });
    const id = await admin.create(module, {
      name: 'Full',
      statusId: status.id,
      assigneeIds: [colleague.id],
      ...low,
    });
    const selection = `id module name ${values} status { id module name } createdBy { id } assignees { id } archivedAt`;
    expect(await read(admin, module, id, selection)).toEqual({
      id,
      module,
      name: 'Full',
      ...low,
      status,
      createdBy: { id: admin.id },
      assignees: [{ id: colleague.id }],
      archivedAt: null,
    });
  });

  test('a name is enough, and the creator is not made an assignee', async () => {
    const id = await admin.create(module);
    expect(await read(admin, module, id, `${values} assignees { id }`)).toEqual({ ...empty, assignees: [] });
  });

  test('an update changes what it gives, keeps what it leaves out and clears on null', async () => {
    const id = await admin.create(module, low);
    await admin.get(update, { id, input: { name: 'Renamed' } });
    expect(await read(admin, module, id, `name ${values}`)).toEqual({ name: 'Renamed', ...low });
    await admin.get(update, { id, input: high });
    expect(await read(admin, module, id, `name ${values}`)).toEqual({ name: 'Renamed', ...high });
    await admin.get(update, { id, input: empty });
    expect(await read(admin, module, id, `name ${values}`)).toEqual({ name: 'Renamed', ...empty });
  });

  test('every update raises the version, and a stale expectedVersion changes nothing', async () => {
    const id = await admin.create(module, { name: 'Original' });
    const before = await read(admin, module, id, 'version createdAt updatedAt');
    const expectedVersion = before.version;
    const { version } = await admin.get(update, { id, input: { name: 'Original' }, expectedVersion });
    expect(version).toBe(expectedVersion + 1);

    expect(await admin.outcome(update, { id, input: { name: 'Late' }, expectedVersion })).toBe('CONFLICT');
    const after = await read(admin, module, id, 'name version createdAt updatedAt');
    expect(after).toMatchObject({ name: 'Original', version, createdAt: before.createdAt });
    expect(Date.parse(after.updatedAt)).toBeGreaterThan(Date.parse(before.updatedAt));
  });

  test('a status is set, changed and cleared, and must be one of the module', async () => {
    const [first, second] = await admin.get(STATUSES, { module });
    const [misplaced] = await admin.get(STATUSES, { module: module === 'DEALS' ? 'OFFERS' : 'DEALS' });
    const [foreign] = await stranger.get(STATUSES, { module });
    const id = await admin.create(module, { statusId: first.id });
    for (const [statusId, code] of [
      [second.id, 'OK'],
      [misplaced.id, 'BAD_USER_INPUT'],
      [foreign.id, 'NOT_FOUND'],
      [UNKNOWN_ID, 'NOT_FOUND'],
      ['not an id', 'NOT_FOUND'],
    ]) {
      expect(await admin.outcome(create, { input: { name: 'With a status', statusId } })).toBe(code);
      expect(await admin.outcome(update, { id, input: { statusId } })).toBe(code);
    }
    expect(await read(admin, module, id, 'status { id module }')).toEqual({
      status: { id: second.id, module },
    });
    await admin.get(update, { id, input: { statusId: null } });
    expect(await read(admin, module, id, 'status { id }')).toEqual({ status: null });
  });

  test('assignees are added once and removed, and the creator stays the creator', async () => {
    const id = await admin.create(module);
    await admin.get(ASSIGN, { id, add: [colleague.id, colleague.id, admin.id] });
    await admin.get(ASSIGN, { id, add: [colleague.id] });
    expect(await assigneesOf(id)).toEqual(sorted([admin.id, colleague.id]));
    const result = await admin.get(ASSIGN, { id, remove: [admin.id] });
    expect(result.assignees).toEqual([{ id: colleague.id }]);
    expect(await read(admin, module, id, 'createdBy { id }')).toEqual({ createdBy: { id: admin.id } });
  });

  test('one bad assignee refuses the whole change', async () => {
    const id = await admin.create(module);
    const name = unique('refused');
    for (const [userId, code] of [
      [inactive.id, 'BAD_USER_INPUT'],
      [stranger.id, 'NOT_FOUND'],
      [UNKNOWN_ID, 'NOT_FOUND'],
      ['not an id', 'NOT_FOUND'],
    ]) {
      const add = [colleague.id, userId];
      expect(await admin.outcome(ASSIGN, { id, add })).toBe(code);
      expect(await admin.outcome(create, { input: { name, assigneeIds: add } })).toBe(code);
    }
    expect(await admin.outcome(ASSIGN, { id, add: [admin.id], remove: [admin.id] })).toBe('BAD_USER_INPUT');
    expect(await assigneesOf(id)).toEqual([]);
    expect(await listNames(admin, module, { filter: { name: { eq: name } } })).toEqual([]);
  });

  test('an archived record leaves the list, but stays readable and editable', async () => {
    const name = unique('archived');
    const id = await admin.create(module, { name });
    const listedUnder = (archived) => listNames(admin, module, { archived, filter: { name: { eq: name } } });
    const listed = () => Promise.all([undefined, 'ACTIVE', 'ARCHIVED', 'ALL'].map(listedUnder));

    const { archivedAt } = await admin.get(ARCHIVE, { id });
    expect(archivedAt).not.toBeNull();
    expect(await admin.get(ARCHIVE, { id })).toEqual({ id, archivedAt });
    expect(await listed()).toEqual([[], [], [name], [name]]);
    await admin.get(update, { id, input: { description: 'Still open' } });
    expect(await read(admin, module, id, 'description archivedAt')).toEqual({
      description: 'Still open',
      archivedAt,
    });

    expect(await admin.get(UNARCHIVE, { id })).toEqual({ id, archivedAt: null });
    expect(await listed()).toEqual([[name], [name], [], [name]]);
  });

  test('a deleted record is gone', async () => {
    const name = unique('deleted');
    const id = await admin.create(module, { name, assigneeIds: [colleague.id] });
    expect(await admin.get(DELETE, { id })).toBe(id);
    expect(await read(admin, module, id)).toBeNull();
    expect(await listNames(admin, module, { archived: 'ALL', filter: { name: { eq: name } } })).toEqual([]);
    expect(await admin.outcome(DELETE, { id })).toBe('NOT_FOUND');
  });

  test('the update does not find a record of another module', async () => {
    const id = await admin.create(module === 'DEALS' ? 'OFFERS' : 'DEALS');
    expect(await admin.outcome(update, { id, input: { name: 'Wrong door' } })).toBe('NOT_FOUND');
  });
});

test.each(['CAMPAIGNS', 'PROJECTS', 'HR_PROFILES', 'DEALS', 'OFFERS'])(
  '%s start in euros',
  async (module) => {
    expect(await read(admin, module, await admin.create(module), 'currency')).toEqual({ currency: 'EUR' });
  },
);

test('of several updates from the same version, exactly one wins', async () => {
  const id = await admin.create('DEALS');
  const { version: expectedVersion } = await read(admin, 'DEALS', id, 'version');
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const outcomes = await Promise.all(
    names.map((name) => admin.outcome(MODULES.DEALS.update, { id, input: { name }, expectedVersion })),
  );
  expect(sorted(outcomes)).toEqual([...Array(5).fill('CONFLICT'), 'OK']);
  expect(await read(admin, 'DEALS', id, 'name')).toEqual({ name: names[outcomes.indexOf('OK')] });
});

test('each mutation of a request sees what the one before it did', async () => {
  const id = await admin.create('DEALS');
  const { data } = await admin.request(
    `mutation ($id: ID!, $users: [ID!]) {
      added: updateAssignees(recordId: $id, add: $users) { assignees { id } }
      removed: updateAssignees(recordId: $id, remove: $users) { assignees { id } }
    }`,
    { id, users: [colleague.id] },
  );
  expect(data).toEqual({ added: { assignees: [{ id: colleague.id }] }, removed: { assignees: [] } });
});
