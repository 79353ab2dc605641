import { DELETE_USER, Organization } from '../../support/organization';
import {
  ADD_ACTIVITY,
  ALL_MODULES,
  ARCHIVE,
  ASSIGN,
  DELETE,
  privately,
  readOnly,
  UNKNOWN_ID,
} from '../operations';
import { activitiesOf, addActivity, DELETE_ACTIVITY, UPDATE_ACTIVITY } from './operations';

// The author and the bystander only read records; the owner edits their own deals; the outsider sees only theirs.
let organization, admin, author, bystander, owner, outsider, stranger;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  const readers = await organization.role({ permissions: ALL_MODULES.map(readOnly) });
  author = await organization.member(readers);
  bystander = await organization.member(readers);
  owner = await organization.member();
  outsider = await organization.memberWith(...ALL_MODULES.map((module) => privately(module)));
  stranger = (await Organization.create()).admin;
});

test.each(ALL_MODULES)('whoever reads a record of %s adds and reads its activities', async (module) => {
  const recordId = await admin.create(module);
  const kinds = ['NOTE', 'ISSUE', 'COMMENT'];
  for (const kind of kinds) await addActivity(author, recordId, { kind, body: `A ${kind}` });
  const input = { recordId, kind: 'NOTE', body: 'Uninvited' };
  expect(await outsider.outcome(ADD_ACTIVITY, { input })).toBe('NOT_FOUND');

  const selection = 'kind body author { id } record { id module } parent { id } resolvedAt';
  expect(await activitiesOf(bystander, recordId, selection)).toEqual(
    kinds.toReversed().map((kind) => ({
      kind,
      body: `A ${kind}`,
      author: { id: author.id },
      record: { id: recordId, module },
      parent: null,
      resolvedAt: null,
    })),
  );
});

describe('replies', () => {
  test.each(['NOTE', 'ISSUE', 'COMMENT'])(
    'a comment answers a %s, and is listed with the record too',
    async (kind) => {
      const recordId = await owner.create('DEALS');
      const parentId = await addActivity(owner, recordId, { kind });
      const reply = await addActivity(author, recordId, { kind: 'COMMENT', parentId });
      expect(
        await activitiesOf(bystander, recordId, 'id parent { id } replies { totalCount nodes { id } }'),
      ).toEqual([
        { id: reply, parent: { id: parentId }, replies: { totalCount: 0, nodes: [] } },
        { id: parentId, parent: null, replies: { totalCount: 1, nodes: [{ id: reply }] } },
      ]);
    },
  );

  test('only a comment has a parent, and only one of the same record', async () => {
    const recordId = await owner.create('DEALS');
    const parentId = await addActivity(owner, recordId);
    const elsewhere = await addActivity(owner, await owner.create('DEALS'));
    for (const given of [
      { kind: 'NOTE', parentId },
      { kind: 'ISSUE', parentId },
      { kind: 'COMMENT', parentId: elsewhere },
    ]) {
      expect(await owner.outcome(ADD_ACTIVITY, { input: { recordId, body: 'Reply', ...given } })).toBe(
        'BAD_USER_INPUT',
      );
    }
    expect(await activitiesOf(owner, recordId)).toEqual([{ id: parentId }]);
  });

  test('a parent out of reach cannot be told from one that does not exist', async () => {
    const recordId = await outsider.create('DEALS');
    const secret = await addActivity(owner, await owner.create('DEALS'));
    const foreign = await addActivity(stranger, await stranger.create('DEALS'));
    const answers = new Set();
    for (const parentId of [secret, foreign, UNKNOWN_ID, 'not an id']) {
      const error = await outsider.error(ADD_ACTIVITY, {
        input: { recordId, kind: 'COMMENT', body: 'Reply', parentId },
      });
      expect(['NOT_FOUND', 'BAD_USER_INPUT']).toContain(error.extensions.code);
      answers.add(JSON.stringify(error).replaceAll(parentId, ''));
    }
    expect([...answers]).toHaveLength(1);
  });

  test('the replies to a deleted activity stay, without a parent', async () => {
    const recordId = await owner.create('DEALS');
    const parentId = await addActivity(owner, recordId);
    const reply = await addActivity(author, recordId, { kind: 'COMMENT', parentId });
    const deeper = await addActivity(owner, recordId, { kind: 'COMMENT', parentId: reply });
    expect(await owner.get(DELETE_ACTIVITY, { id: parentId })).toBe(parentId);
    expect(await activitiesOf(owner, recordId, 'id parent { id }')).toEqual([
      { id: deeper, parent: { id: reply } },
      { id: reply, parent: null },
    ]);
  });
});

describe('who changes an activity', () => {
  const code = (allowed) => (allowed ? 'OK' : 'FORBIDDEN');

  test.each([
    ['its author', () => author, true, true],
    ['an administrator', () => admin, true, true],
    ['the owner of the record', () => owner, false, true],
    ['another reader', () => bystander, false, false],
  ])('%s: the flags and the mutations agree', async (_, pick, mayChange, mayResolve) => {
    const caller = pick();
    const recordId = await owner.create('DEALS');
    await addActivity(author, recordId);
    const id = await addActivity(author, recordId, { kind: 'ISSUE', body: 'Original' });
    expect(await activitiesOf(caller, recordId, 'permissions { edit delete resolve }')).toEqual([
      { permissions: { edit: mayChange, delete: mayChange, resolve: mayResolve } },
      { permissions: { edit: mayChange, delete: mayChange, resolve: false } },
    ]);

    expect(await caller.outcome(UPDATE_ACTIVITY, { id, input: { body: 'Edited' } })).toBe(code(mayChange));
    expect(await caller.outcome(UPDATE_ACTIVITY, { id, input: { resolved: true } })).toBe(code(mayResolve));
    const [issue] = await activitiesOf(admin, recordId, 'body resolvedAt author { id }');
    expect(issue).toEqual({
      body: mayChange ? 'Edited' : 'Original',
      resolvedAt: mayResolve ? expect.any(String) : null,
      author: { id: author.id },
    });

    expect(await caller.outcome(DELETE_ACTIVITY, { id })).toBe(code(mayChange));
    expect(await activitiesOf(admin, recordId)).toHaveLength(mayChange ? 1 : 2);
  });

  test('resolving does not carry an edit with it', async () => {
    const recordId = await owner.create('DEALS');
    const id = await addActivity(author, recordId, { kind: 'ISSUE', body: 'Original' });
    expect(await owner.outcome(UPDATE_ACTIVITY, { id, input: { body: 'Edited', resolved: true } })).toBe(
      'FORBIDDEN',
    );
    expect(await activitiesOf(owner, recordId, 'body resolvedAt')).toEqual([
      { body: 'Original', resolvedAt: null },
    ]);
  });

  test('an empty update by another reader changes nothing', async () => {
    const recordId = await owner.create('DEALS');
    const id = await addActivity(author, recordId);
    const before = await activitiesOf(owner, recordId, 'body updatedAt');
    await bystander.request(UPDATE_ACTIVITY, { id, input: {} });
    expect(await activitiesOf(owner, recordId, 'body updatedAt')).toEqual(before);
  });
});

test('an issue stays resolved through an edit and can be reopened; nothing else can be resolved', async () => {
  const recordId = await owner.create('DEALS');
  const id = await addActivity(owner, recordId, { kind: 'ISSUE' });
  const change = (input) => owner.get(UPDATE_ACTIVITY, { id, input });
  const { resolvedAt } = await change({ resolved: true });
  expect(resolvedAt).not.toBeNull();
  expect(await change({ body: 'Edited' })).toEqual({ id, body: 'Edited', resolvedAt });
  expect(await change({ resolved: false })).toEqual({ id, body: 'Edited', resolvedAt: null });

  for (const kind of ['NOTE', 'COMMENT']) {
    const other = await addActivity(owner, recordId, { kind });
    expect(await owner.outcome(UPDATE_ACTIVITY, { id: other, input: { resolved: true } })).toBe(
      'BAD_USER_INPUT',
    );
  }
});

test('a body has 1 to 20,000 characters', async () => {
  const recordId = await owner.create('DEALS');
  const longest = 'ż'.repeat(20_000);
  const id = await addActivity(owner, recordId, { body: longest });
  for (const body of ['', ' \n', `${longest}x`, 'a\0b', '\ud800', null]) {
    expect(await owner.outcome(ADD_ACTIVITY, { input: { recordId, kind: 'NOTE', body } })).toBe(
      'BAD_USER_INPUT',
    );
    expect(await owner.outcome(UPDATE_ACTIVITY, { id, input: { body } })).toBe('BAD_USER_INPUT');
  }
  expect(await activitiesOf(owner, recordId, 'body')).toEqual([{ body: longest }]);
});

test("when the record is out of reach, so are one's own activities", async () => {
  const recordId = await owner.create('DEALS', { assigneeIds: [outsider.id] });
  const own = await addActivity(outsider, recordId, { kind: 'ISSUE', body: 'Mine' });
  await owner.get(ASSIGN, { id: recordId, remove: [outsider.id] });
  const foreign = await addActivity(stranger, await stranger.create('DEALS'));

  for (const mutation of [UPDATE_ACTIVITY, DELETE_ACTIVITY]) {
    const answers = new Set();
    for (const id of [own, foreign, UNKNOWN_ID, 'not an id']) {
      const error = await outsider.error(mutation, { id, input: { body: 'Edited', resolved: true } });
      expect(error.extensions.code).toBe('NOT_FOUND');
      answers.add(JSON.stringify(error).replaceAll(id, ''));
    }
    expect([...answers]).toHaveLength(1);
  }

  await owner.get(ASSIGN, { id: recordId, add: [outsider.id] });
  expect(await activitiesOf(outsider, recordId, 'body resolvedAt')).toEqual([
    { body: 'Mine', resolvedAt: null },
  ]);
  expect(await outsider.outcome(DELETE_ACTIVITY, { id: own })).toBe('OK');
});

test('activities outlive the archiving of their record, but not its deletion', async () => {
  const recordId = await owner.create('DEALS');
  const parentId = await addActivity(author, recordId);
  await owner.get(ARCHIVE, { id: recordId });
  const reply = await addActivity(author, recordId, { kind: 'COMMENT', parentId });
  expect(await activitiesOf(author, recordId)).toEqual([{ id: reply }, { id: parentId }]);
  await owner.get(DELETE, { id: recordId });
  for (const id of [parentId, reply]) expect(await admin.outcome(DELETE_ACTIVITY, { id })).toBe('NOT_FOUND');
});

test('a deleted user still shows by name as the author', async () => {
  const leaver = await organization.member(undefined, { firstName: 'Lena', lastName: 'Leaver' });
  const recordId = await owner.create('DEALS');
  await addActivity(leaver, recordId);
  await admin.get(DELETE_USER, { id: leaver.id });
  expect(await activitiesOf(owner, recordId, 'author { firstName lastName email role { id } }')).toEqual([
    { author: { firstName: 'Lena', lastName: 'Leaver', email: null, role: null } },
  ]);
});
