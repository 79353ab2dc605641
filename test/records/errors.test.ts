import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import {
  ADD_ACTIVITY,
  ARCHIVE,
  ASSIGN,
  closed,
  DELETE,
  grant,
  listQuery,
  privately,
  read,
  recordQuery,
  UNARCHIVE,
  UNKNOWN_ID,
  UPDATE_CLIENTS,
} from './operations';

const { create: CREATE_DEAL, update: UPDATE_DEAL } = MODULES.DEALS;
const TOO_LONG = 'x'.repeat(301);

let admin, member, ids;

beforeAll(async () => {
  const organization = await Organization.create();
  admin = organization.admin;
  member = await organization.memberWith(
    grant('DEALS', { edit: 'OWNER', delete: 'OWNER', fields: [{ field: 'amount', access: 'HIDDEN' }] }),
    privately('CONTACTS'),
    privately('PROJECTS', { manageTeam: true }),
    closed('OFFERS'),
  );
  ids = {
    ownDeal: await member.create('DEALS'),
    othersDeal: await admin.create('DEALS'),
    secretContact: await admin.create('CONTACTS'),
    secretProject: await admin.create('PROJECTS', { name: 'Secret plan' }),
    foreignProject: await (await Organization.create()).admin.create('PROJECTS'),
  };
});

describe('a record out of reach cannot be told from one that does not exist', () => {
  const missing = () => [ids.secretProject, ids.foreignProject, UNKNOWN_ID, 'not an id'];

  test('by reading it', async () => {
    for (const id of missing()) {
      const { data, errors } = await member.request(recordQuery('PROJECTS', 'name'), { id });
      expect({ data, errors }).toEqual({ data: { record: null } });
    }
    expect(await read(admin, 'PROJECTS', ids.secretProject, 'name')).toEqual({ name: 'Secret plan' });
  });

  test.each([
    ['updateProject', MODULES.PROJECTS.update, (id) => ({ id, input: { name: 'New' } })],
    ['updateAssignees', ASSIGN, (id) => ({ id, add: [member.id] })],
    ['updateClients', UPDATE_CLIENTS, (id) => ({ id, add: [] })],
    ['archiveRecord', ARCHIVE, (id) => ({ id })],
    ['unarchiveRecord', UNARCHIVE, (id) => ({ id })],
    ['deleteRecord', DELETE, (id) => ({ id })],
    ['addActivity', ADD_ACTIVITY, (recordId) => ({ input: { recordId, kind: 'NOTE', body: 'Hello' } })],
  ])('by %s', async (_, mutation, variables) => {
    const answers = new Set();
    for (const id of missing()) {
      const error = await member.error(mutation, variables(id));
      expect(error.extensions.code).toBe('NOT_FOUND');
      answers.add(JSON.stringify(error).replaceAll(id, ''));
    }
    expect([...answers]).toHaveLength(1);
    expect(await member.outcome(mutation, variables(await member.create('PROJECTS')))).toBe('OK');
  });
});

describe('where several errors apply', () => {
  const stale = { expectedVersion: 99 };

  test.each([
    [
      'an unreadable target, bad input and a stale version',
      'NOT_FOUND',
      MODULES.CONTACTS.update,
      () => ({ id: ids.secretContact, input: { name: TOO_LONG }, ...stale }),
    ],
    [
      'an unknown target and a hidden field',
      'NOT_FOUND',
      UPDATE_DEAL,
      () => ({ id: UNKNOWN_ID, input: { amount: 1 } }),
    ],
    [
      'an unreadable link and no right to edit',
      'NOT_FOUND',
      UPDATE_DEAL,
      () => ({ id: ids.othersDeal, input: { contactId: ids.secretContact } }),
    ],
    [
      'an unreadable link and a hidden field',
      'NOT_FOUND',
      CREATE_DEAL,
      () => ({ input: { name: 'New', contactId: ids.secretContact, amount: 1 } }),
    ],
    [
      'an unknown status and bad input',
      'NOT_FOUND',
      UPDATE_DEAL,
      () => ({ id: ids.ownDeal, input: { name: TOO_LONG, statusId: UNKNOWN_ID } }),
    ],
    [
      'an unknown assignee and no right to edit',
      'NOT_FOUND',
      ASSIGN,
      () => ({ id: ids.othersDeal, add: [UNKNOWN_ID] }),
    ],
    [
      'an unreadable record and a module without clients',
      'NOT_FOUND',
      UPDATE_CLIENTS,
      () => ({ id: ids.secretContact, add: [] }),
    ],
    [
      'an unreadable record and an empty note',
      'NOT_FOUND',
      ADD_ACTIVITY,
      () => ({ input: { recordId: ids.secretContact, kind: 'NOTE', body: '' } }),
    ],
    [
      'no right to edit, bad input and a stale version',
      'FORBIDDEN',
      UPDATE_DEAL,
      () => ({ id: ids.othersDeal, input: { name: TOO_LONG }, ...stale }),
    ],
    [
      'no right to edit and contradictory assignees',
      'FORBIDDEN',
      ASSIGN,
      () => ({ id: ids.othersDeal, add: [admin.id], remove: [admin.id] }),
    ],
    [
      'a hidden field, bad input and a stale version',
      'FORBIDDEN',
      UPDATE_DEAL,
      () => ({ id: ids.ownDeal, input: { name: TOO_LONG, amount: 1 }, ...stale }),
    ],
    [
      'a closed module and bad input',
      'FORBIDDEN',
      MODULES.OFFERS.create,
      () => ({ input: { name: TOO_LONG } }),
    ],
    ['a closed module and a bad page size', 'FORBIDDEN', listQuery('OFFERS'), () => ({ first: -1 })],
    [
      'a hidden filter and a bad page size',
      'FORBIDDEN',
      listQuery('DEALS'),
      () => ({ filter: { amount: { gte: 1 } }, first: -1 }),
    ],
    [
      'a hidden order and a bad cursor',
      'FORBIDDEN',
      listQuery('DEALS'),
      () => ({ orderBy: [{ field: 'AMOUNT' }], after: 'nonsense' }),
    ],
    [
      'bad input and a stale version',
      'BAD_USER_INPUT',
      UPDATE_DEAL,
      () => ({ id: ids.ownDeal, input: { name: TOO_LONG }, ...stale }),
    ],
    [
      'only a stale version',
      'CONFLICT',
      UPDATE_DEAL,
      () => ({ id: ids.ownDeal, input: { name: 'New' }, ...stale }),
    ],
  ])('%s give %s and change nothing', async (_, code, operation, variables) => {
    const everything = () =>
      admin.get(
        '{ search(text: "e", first: 200) { totalCount nodes { name version assignees { id } activities { totalCount } } } }',
      );
    const before = await everything();
    const error = await member.error(operation, variables());
    expect(error.extensions.code).toBe(code);
    expect(JSON.stringify(error)).not.toMatch(/SELECT |stacktrace|node_modules/);
    expect(await everything()).toEqual(before);
  });
});

test('one refusal leaves the rest of the response whole', async () => {
  const { data, errors } = await member.request('{ offers { totalCount } deals { totalCount } }');
  expect(data).toEqual({ offers: null, deals: { totalCount: 2 } });
  expect(errors).toMatchObject([{ path: ['offers'], extensions: { code: 'FORBIDDEN' } }]);
});
