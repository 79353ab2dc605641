import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import {
  ALL_MODULES,
  ARCHIVE,
  ASSIGN,
  closed,
  DELETE,
  grant,
  idsOf,
  privately,
  read,
  readOnly,
  sorted,
  TEAM_MODULES,
  UNARCHIVE,
  UNKNOWN_ID,
  UPDATE_CLIENTS,
} from './operations';

let admin, plain, leader, archiver, watcher, deleter, contact;

beforeAll(async () => {
  const organization = await Organization.create();
  admin = organization.admin;
  const memberWith = (permission, ...others) =>
    organization.memberWith(...TEAM_MODULES.map(permission), ...others);
  plain = await memberWith((module) => privately(module));
  leader = await memberWith((module) => privately(module, { manageTeam: true }), privately('CONTACTS'));
  archiver = await memberWith((module) => privately(module, { archiveAssigned: true }));
  watcher = await memberWith((module) => readOnly(module), closed('CONTACTS'));
  deleter = await memberWith((module) => grant(module, { delete: 'OWNER', manageTeam: false }));
  contact = await leader.create('CONTACTS');
});

describe.each(TEAM_MODULES)('%s', (module) => {
  const flags = async (member, id) =>
    (await read(member, module, id, 'permissions { edit delete assign }')).permissions;
  const clientsOf = async (member, id, argument = '') => {
    const { clients } = await read(member, module, id, `clients${argument} { totalCount nodes { id } }`);
    expect(clients.totalCount).toBe(clients.nodes.length);
    return sorted(idsOf(clients.nodes));
  };

  test('changing the team needs both edit and manageTeam', async () => {
    const id = await admin.create(module, { assigneeIds: [plain.id, leader.id, watcher.id] });
    expect(await flags(plain, id)).toMatchObject({ edit: true, assign: false });
    expect(await flags(watcher, id)).toMatchObject({ edit: false, assign: false });
    expect(await flags(leader, id)).toMatchObject({ edit: true, assign: true });

    expect(await plain.outcome(ASSIGN, { id, add: [archiver.id] })).toBe('FORBIDDEN');
    expect(await plain.outcome(ASSIGN, { id, remove: [plain.id] })).toBe('FORBIDDEN');
    expect(await plain.outcome(UPDATE_CLIENTS, { id, add: [contact] })).toBe('FORBIDDEN');
    expect(await watcher.outcome(ASSIGN, { id, add: [archiver.id] })).toBe('FORBIDDEN');
    expect(await clientsOf(admin, id)).toEqual([]);

    expect(await leader.outcome(ASSIGN, { id, add: [archiver.id] })).toBe('OK');
    expect(await leader.outcome(UPDATE_CLIENTS, { id, add: [contact] })).toBe('OK');
    expect(await clientsOf(admin, id)).toEqual([contact]);
  });

  test('without manageTeam, a new record can name only its creator', async () => {
    const create = (member, team) =>
      member.outcome(MODULES[module].create, { input: { name: 'New', ...team } });
    expect(await create(plain, { assigneeIds: [plain.id], clientIds: [] })).toBe('OK');
    for (const team of [{ assigneeIds: [plain.id, admin.id] }, { clientIds: [contact] }]) {
      expect(await create(plain, team)).toBe('FORBIDDEN');
      expect(await create(leader, team)).toBe('OK');
    }
  });

  test('under private access an assignee archives and deletes only with archiveAssigned', async () => {
    const id = await admin.create(module, { assigneeIds: [plain.id, archiver.id] });
    const own = await plain.create(module);
    expect(await flags(plain, id)).toMatchObject({ delete: false });
    expect(await flags(plain, own)).toMatchObject({ delete: true });
    expect(await flags(archiver, id)).toMatchObject({ delete: true });
    for (const mutation of [ARCHIVE, UNARCHIVE, DELETE]) {
      expect(await plain.outcome(mutation, { id })).toBe('FORBIDDEN');
      expect(await plain.outcome(mutation, { id: own })).toBe('OK');
      expect(await archiver.outcome(mutation, { id })).toBe('OK');
    }
  });

  test('under public access the delete level alone decides', async () => {
    const assigned = await admin.create(module, { assigneeIds: [deleter.id] });
    expect(await deleter.outcome(DELETE, { id: await admin.create(module) })).toBe('FORBIDDEN');
    expect(await deleter.outcome(DELETE, { id: assigned })).toBe('OK');
  });

  test('clients are added once and removed, and one bad id refuses the whole change', async () => {
    const other = await admin.create('CONTACTS');
    const id = await admin.create(module, { clientIds: [contact, contact] });
    const change = (variables) => admin.outcome(UPDATE_CLIENTS, { id, ...variables });
    expect(await change({ add: [other, UNKNOWN_ID] })).toBe('NOT_FOUND');
    expect(await change({ add: [other, await admin.create('DEALS')] })).toBe('NOT_FOUND');
    expect(await change({ add: [other], remove: [other] })).toBe('BAD_USER_INPUT');
    expect(await clientsOf(admin, id)).toEqual([contact]);

    expect(await change({ add: [other, contact] })).toBe('OK');
    expect(await clientsOf(admin, id)).toEqual(sorted([contact, other]));
    expect(await change({ remove: [contact] })).toBe('OK');
    expect(await clientsOf(admin, id)).toEqual([other]);
  });

  test('a client that one cannot read is left out, cannot be named and survives', async () => {
    const secret = await admin.create('CONTACTS');
    const id = await admin.create(module, { assigneeIds: [leader.id], clientIds: [contact, secret] });
    expect(await clientsOf(leader, id)).toEqual([contact]);
    expect(await clientsOf(watcher, id)).toEqual([]);

    expect(await leader.outcome(UPDATE_CLIENTS, { id, add: [secret] })).toBe('NOT_FOUND');
    expect(await leader.outcome(UPDATE_CLIENTS, { id, remove: [secret] })).toBe('NOT_FOUND');
    const input = { name: 'New', clientIds: [secret] };
    expect(await leader.outcome(MODULES[module].create, { input })).toBe('NOT_FOUND');
    await leader.get(UPDATE_CLIENTS, { id, remove: [contact] });
    expect(await clientsOf(admin, id)).toEqual([secret]);
  });

  test('an archived client shows only on request, and a deleted one not at all', async () => {
    const former = await admin.create('CONTACTS');
    const id = await admin.create(module, { clientIds: [contact, former] });
    await admin.get(ARCHIVE, { id: former });
    expect(await clientsOf(admin, id)).toEqual([contact]);
    expect(await clientsOf(admin, id, '(archived: ARCHIVED)')).toEqual([former]);
    expect(await clientsOf(admin, id, '(archived: ALL)')).toEqual(sorted([contact, former]));
    await admin.get(DELETE, { id: former });
    expect(await clientsOf(admin, id, '(archived: ALL)')).toEqual([contact]);
    await admin.get(DELETE, { id });
    expect(await read(admin, 'CONTACTS', contact)).toEqual({ id: contact });
  });
});

describe.each(ALL_MODULES.filter((module) => !TEAM_MODULES.includes(module)))('%s', (module) => {
  test('edit alone allows assigning, and there are no clients', async () => {
    const id = await plain.create(module, { assigneeIds: [admin.id] });
    expect(await read(plain, module, id, 'permissions { assign }')).toEqual({
      permissions: { assign: true },
    });
    expect(await plain.outcome(ASSIGN, { id, add: [leader.id] })).toBe('OK');
    expect(await plain.outcome(UPDATE_CLIENTS, { id, add: [contact] })).toBe('BAD_USER_INPUT');
  });
});
