import { Organization, UPDATE_ROLE } from '../../support/organization';
import {
  ALL_MODULES,
  ARCHIVE,
  ASSIGN,
  closed,
  DELETE,
  privately,
  UNKNOWN_ID,
  walkPages,
} from '../operations';
import { addActivity, FEED, UPDATE_ACTIVITY } from './operations';

let organization, admin, member, roleId, deal, contact;

async function feedOf(caller, filter = undefined) {
  const { nodes, totalCount } = await caller.get(FEED, { filter });
  expect(totalCount).toBe(nodes.length);
  return nodes.map(({ body }) => body);
}

beforeEach(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  roleId = await organization.role({ permissions: [privately('DEALS'), closed('OFFERS')] });
  member = await organization.member(roleId);
  deal = await admin.create('DEALS', { assigneeIds: [member.id] });
  contact = await admin.create('CONTACTS');

  const parentId = await addActivity(admin, deal, { body: 'note' });
  await addActivity(admin, await admin.create('DEALS'), { kind: 'ISSUE', body: 'out of reach' });
  await addActivity(member, deal, { kind: 'COMMENT', body: 'reply', parentId });
  await addActivity(admin, await admin.create('OFFERS'), { body: 'closed' });
  await addActivity(member, contact, { kind: 'ISSUE', body: 'open' });
  const id = await addActivity(admin, contact, { kind: 'ISSUE', body: 'resolved' });
  await admin.get(UPDATE_ACTIVITY, { id, input: { resolved: true } });
});

test('holds the activities and replies of readable records, newest first, on any size of page', async () => {
  const { admin: stranger } = await Organization.create();
  await addActivity(stranger, await stranger.create('CONTACTS'), { body: 'foreign' });
  for (const [caller, bodies] of [
    [admin, ['resolved', 'open', 'closed', 'reply', 'out of reach', 'note']],
    [member, ['resolved', 'open', 'reply', 'note']],
    [stranger, ['foreign']],
  ]) {
    expect(await feedOf(caller)).toEqual(bodies);
    for (const size of [1, 3])
      expect((await walkPages(caller, FEED, {}, size)).map(({ body }) => body)).toEqual(bodies);
  }
});

test('is filtered by kind, author and resolution', async () => {
  for (const [filter, bodies] of [
    [{ kind: 'ISSUE' }, ['resolved', 'open']],
    [{ kind: 'COMMENT' }, ['reply']],
    [{ authorId: admin.id }, ['resolved', 'note']],
    [{ authorId: member.id, kind: 'ISSUE' }, ['open']],
    [{ resolved: true }, ['resolved']],
    [{ resolved: false }, ['open']],
    [{ resolved: false, kind: 'NOTE' }, []],
    [{ authorId: UNKNOWN_ID }, []],
    [{ authorId: 'not an id' }, []],
    [{ kind: null, authorId: null, resolved: null }, ['resolved', 'open', 'reply', 'note']],
  ]) {
    expect([filter, await feedOf(member, filter)]).toEqual([filter, bodies]);
  }
});

test("loses a record's activities, one's own too, with the access to it", async () => {
  await admin.get(ASSIGN, { id: deal, remove: [member.id] });
  expect(await feedOf(member)).toEqual(['resolved', 'open']);
  expect(await feedOf(member, { authorId: member.id })).toEqual(['open']);
  await admin.get(UPDATE_ROLE, { id: roleId, input: { permissions: ALL_MODULES.map(closed) } });
  expect(await feedOf(member)).toEqual([]);
});

test('keeps the activities of an archived record, and drops those of a deleted one', async () => {
  await admin.get(ARCHIVE, { id: deal });
  await admin.get(DELETE, { id: contact });
  expect(await feedOf(member)).toEqual(['reply', 'note']);
  const { nodes } = await member.get('{ activities { nodes { record { id } } } }');
  expect(nodes).toEqual([{ record: { id: deal } }, { record: { id: deal } }]);
});

test("a record's own activities are paged in the same way", async () => {
  const page = async (after) => {
    const query = `query ($id: ID!, $after: String) {
      record(id: $id) { activities(first: 1, after: $after) { totalCount nodes { body } pageInfo { hasNextPage endCursor } } }
    }`;
    return (await member.get(query, { id: deal, after })).activities;
  };
  const first = await page(null);
  expect(first).toMatchObject({ totalCount: 2, nodes: [{ body: 'reply' }], pageInfo: { hasNextPage: true } });
  expect(await page(first.pageInfo.endCursor)).toMatchObject({
    totalCount: 2,
    nodes: [{ body: 'note' }],
    pageInfo: { hasNextPage: false },
  });
});
