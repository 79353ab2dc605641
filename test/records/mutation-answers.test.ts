import { Client } from '../support/client';
import { Organization } from '../support/organization';
import { countOf } from '../transfer/operations';

let admin;
beforeAll(async () => ({ admin } = await Organization.create()));

const creating = (selection, variables = '') =>
  `mutation ${variables} { createContact(input: { name: "New" }) { ${selection} } }`;

test.each([
  ['a page that is too large', creating('activities(first: 500) { totalCount }')],
  ['a negative page, far down', creating('deals { nodes { offers(first: -1) { totalCount } } }')],
  ['a variable', creating('deals(first: $n) { totalCount }', '($n: Int)'), { n: 201 }],
  ["a variable's default", creating('deals(first: $n) { totalCount }', '($n: Int = 201)')],
  ['a wrong cursor', creating('activities(after: "nonsense") { totalCount }')],
  [
    'a fragment',
    `${creating('...F')} fragment F on BusinessRecord { activities(first: 500) { totalCount } }`,
  ],
  ['a null for a directive', creating('id @include(if: $on)', '($on: Boolean = true)'), { on: null }],
  [
    'a later mutation',
    'mutation { createContact(input: { name: "New" }) { id } createDeal(input: { name: "New" }) { offers(first: 500) { totalCount } } }',
  ],
])(
  'an answer that cannot be given, for %s, is refused before anything is saved',
  async (_, query, variables = {}) => {
    const before = await countOf(admin, 'CONTACTS');
    const { data, errors } = await admin.request(query, variables);

    expect([data.createContact, errors[0].extensions.code]).toEqual([null, 'BAD_USER_INPUT']);
    expect(await countOf(admin, 'CONTACTS')).toBe(before);
    expect(await new Client().outcome(query, variables)).toBe('UNAUTHENTICATED');
  },
);

test('the largest page, and a wrong one that is skipped, refuse nothing', async () => {
  const query = creating(
    'activities(first: 200) { totalCount } deals(first: 500) @skip(if: true) { totalCount }',
  );
  expect(await admin.get(query)).toEqual({ activities: { totalCount: 0 } });
});

test("each nested list takes its own cursors in a mutation's answer, and no other's", async () => {
  const id = await admin.create('PROJECTS', { clientIds: [await admin.create('CONTACTS')] });
  await admin.get(`mutation {
    logTime(input: { recordId: "${id}", date: "2030-01-15", minutes: 30 }) { id }
    addActivity(input: { recordId: "${id}", kind: NOTE, body: "A note" }) { id }
  }`);
  const renaming = (list, after = null) => [
    `mutation ($after: String) { updateProject(id: "${id}", input: { name: "Renamed" }) {
      version list: ${list}(after: $after) { pageInfo { endCursor } } } }`,
    { after },
  ];
  const cursors = {};
  for (const list of ['timeEntries', 'activities', 'clients']) {
    cursors[list] = (await admin.get(...renaming(list))).list.pageInfo.endCursor;
    expect(await admin.outcome(...renaming(list, cursors[list]))).toBe('OK');
  }

  const { version } = await admin.get(...renaming('clients'));
  expect(await admin.outcome(...renaming('timeEntries', cursors.activities))).toBe('BAD_USER_INPUT');
  expect((await admin.get(...renaming('clients'))).version).toBe(version + 1);
});
