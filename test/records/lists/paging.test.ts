import { MODULES } from '../../support/modules';
import { Organization } from '../../support/organization';
import { createAll, DELETE, idsOf, listNames, listQuery, privately, walkPages } from '../operations';

const DEALS = listQuery('DEALS', 'id name amount closesOn createdAt');
const CONTACTS = listQuery('CONTACTS');

describe('over nulls and ties', () => {
  let admin, member, created;

  beforeAll(async () => {
    const organization = await Organization.create();
    admin = organization.admin;
    member = await organization.memberWith(privately('DEALS'));
    const deal = (index) => {
      const name = ['apple', 'Pear'][index % 2];
      const amount = [null, 9.5, 100, -3, null][index % 5];
      const closesOn = JSON.stringify(['2031-01-09', null, '2030-12-31'][index % 3]);
      const assignees = JSON.stringify(index % 7 < 3 ? [member.id] : []);
      return `createDeal(input: { name: "${name}", amount: ${amount}, closesOn: ${closesOn}, assigneeIds: ${assignees} })`;
    };
    created = await createAll(
      admin,
      Array.from({ length: 56 }, (_, index) => deal(index)),
    );
  });

  const SORT_VALUES = {
    NAME: (deal) => deal.name.toLowerCase(),
    AMOUNT: (deal) => deal.amount && Number(deal.amount),
    CLOSES_ON: (deal) => deal.closesOn,
    CREATED_AT: (deal) => deal.createdAt,
  };

  const compareBy = (orderBy) => (left, right) => {
    for (const { field, direction } of orderBy) {
      const [a, b] = [left, right].map(SORT_VALUES[field]);
      if (a === b) continue;
      if (a === null || b === null) return a === null ? 1 : -1;
      return a < b === (direction === 'ASC') ? -1 : 1;
    }
    return 0;
  };

  test.each([
    'CREATED_AT ASC',
    'NAME DESC',
    'AMOUNT ASC',
    'AMOUNT DESC',
    'AMOUNT ASC, CLOSES_ON DESC',
    'CLOSES_ON DESC, AMOUNT DESC',
    'NAME ASC, AMOUNT DESC, CLOSES_ON ASC',
    'CLOSES_ON ASC, AMOUNT ASC, NAME DESC',
  ])('pages by %s neither skip nor repeat a row', async (order) => {
    const orderBy = order.split(', ').map((key) => {
      const [field, direction] = key.split(' ');
      return { field, direction };
    });
    for (const [caller, count, pageSize] of [
      [admin, 56, 5],
      [member, 24, 3],
    ]) {
      const { nodes } = await caller.get(DEALS, { orderBy, first: 200 });
      expect(new Set(idsOf(nodes)).size).toBe(count);
      expect(nodes).toEqual(nodes.toSorted(compareBy(orderBy)));
      expect(await walkPages(caller, DEALS, { orderBy }, pageSize)).toEqual(nodes);
    }
  });

  test.each([[undefined], [[]]])('with the order %j the newest come first', async (orderBy) => {
    const newestFirst = created.toReversed();
    expect(idsOf(await walkPages(admin, DEALS, { orderBy }, 9))).toEqual(newestFirst);
    expect(idsOf(await walkPages(member, DEALS, { orderBy }, 5))).toEqual(
      created.filter((_, index) => index % 7 < 3).reverse(),
    );
  });

  test.each([
    [undefined, 50, true],
    [null, 50, true],
    [0, 0, true],
    [55, 55, true],
    [56, 56, false],
    [200, 56, false],
  ])('first: %s gives %i rows and the full count', async (first, rows, hasNextPage) => {
    const page = await admin.get(DEALS, { first });
    expect(page.nodes).toHaveLength(rows);
    expect(page).toMatchObject({ totalCount: 56, pageInfo: { hasNextPage, hasPreviousPage: false } });
  });

  test('edges mirror the nodes, and the cursor of any edge continues after it', async () => {
    const { nodes, edges, pageInfo } = await admin.get(DEALS, { first: 4 });
    expect(edges.map(({ node }) => node.id)).toEqual(idsOf(nodes));
    expect(pageInfo).toMatchObject({ startCursor: edges[0].cursor, endCursor: edges[3].cursor });
    expect(await admin.get(DEALS, { first: 2, after: edges[1].cursor })).toMatchObject({
      nodes: nodes.slice(2),
      totalCount: 56,
      pageInfo: { hasPreviousPage: true },
    });
  });

  test('an order has at most three keys', async () => {
    const orderBy = Object.keys(SORT_VALUES).map((field) => ({ field }));
    expect(await admin.outcome(DEALS, { orderBy: orderBy.slice(0, 3) })).toBe('OK');
    expect(await admin.outcome(DEALS, { orderBy })).toBe('BAD_USER_INPUT');
  });

  test('a cursor of another order is refused', async () => {
    const { pageInfo } = await admin.get(DEALS, { first: 1, orderBy: [{ field: 'NAME' }] });
    const resume = (orderBy) => admin.outcome(DEALS, { after: pageInfo.endCursor, orderBy });
    expect(await resume([{ field: 'NAME' }])).toBe('OK');
    expect(await resume([{ field: 'AMOUNT' }])).toBe('BAD_USER_INPUT');
    expect(await resume(undefined)).toBe('BAD_USER_INPUT');
  });

  test.each(Object.keys(SORT_VALUES))(
    'a damaged cursor over %s never causes an internal error',
    async (field) => {
      const orderBy = [{ field }];
      const { pageInfo } = await admin.get(DEALS, { first: 1, orderBy });
      const text = Buffer.from(pageInfo.endCursor, 'base64url').toString('latin1');
      const outcomes = new Set();
      // Every digit made a nine gives dates, numbers and ids that have the right shape but may not exist.
      const damaged = [...text].map((_, at) => `${text.slice(0, at)}9${text.slice(at + 1)}`);
      for (const cursor of damaged) {
        const after = Buffer.from(cursor, 'latin1').toString('base64url');
        outcomes.add(await admin.outcome(DEALS, { first: 1, orderBy, after }));
      }
      outcomes.delete('OK');
      expect([...outcomes]).toEqual(['BAD_USER_INPUT']);
    },
  );
});

describe('every connection', () => {
  let admin;

  beforeAll(async () => {
    ({ admin } = await Organization.create());
    const contactId = await admin.create('CONTACTS');
    await admin.create('DEALS', { contactId });
    await admin.create('PROJECTS');
    await createAll(admin, [`addActivity(input: { recordId: "${contactId}", kind: NOTE, body: "Hello" })`]);
  });

  const page = '(first: $first, after: $after) { totalCount nodes { id } }';
  const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

  test.each([
    ...Object.values(MODULES).map(({ list }) => `${list}${page}`),
    `search${page.replace('(', '(text: "record", ')}`,
    `activities${page}`,
    `activities { nodes { replies${page} } }`,
    `contacts { nodes { activities${page} } }`,
    `contacts { nodes { deals${page} } }`,
    `deals { nodes { offers${page} } }`,
    `projects { nodes { clients${page} } }`,
  ])('checks its page size and cursor: %s', async (selection) => {
    const query = `query ($first: Int, $after: String) { ${selection} }`;
    for (const first of [0, 200]) expect(await admin.outcome(query, { first })).toBe('OK');
    for (const first of [-1, 201]) expect(await admin.outcome(query, { first })).toBe('BAD_USER_INPUT');
    for (const after of [
      'nonsense',
      '\0',
      encoded(null),
      encoded([]),
      encoded(['x', 'y']),
      encoded({ id: 1 }),
    ]) {
      expect([after, await admin.outcome(query, { after })]).toEqual([after, 'BAD_USER_INPUT']);
    }
  });
});

test('text sorts as a dictionary does, across pages too', async () => {
  const { admin } = await Organization.create();
  const names = ['adam', 'Ärzte', 'Beata', 'éclair', 'Ewa', 'lato', 'Łódź', 'Maria', 'zebra', 'Żuraw'];
  for (const name of [...names].sort()) await admin.create('CONTACTS', { name, city: name });
  for (const field of ['NAME', 'CITY']) {
    const walk = async (direction) =>
      (await walkPages(admin, CONTACTS, { orderBy: [{ field, direction }] }, 2)).map(({ name }) => name);
    expect(await walk('ASC')).toEqual(names);
    expect(await walk('DESC')).toEqual(names.toReversed());
  }
});

test('a cursor outlives its row, and new rows do not shift the next page', async () => {
  const { admin } = await Organization.create();
  for (const name of ['a', 'b', 'c', 'd']) await admin.create('CONTACTS', { name });
  const { nodes, pageInfo } = await admin.get(CONTACTS, { first: 2 });
  await admin.get(DELETE, { id: nodes[1].id });
  for (const name of ['e', 'f']) await admin.create('CONTACTS', { name });
  const next = await admin.get(CONTACTS, { after: pageInfo.endCursor });
  expect(next.nodes.map(({ name }) => name)).toEqual(['b', 'a']);
});

test('UPDATED_AT follows the last change', async () => {
  const { admin } = await Organization.create();
  const id = await admin.create('CONTACTS', { name: 'older' });
  await admin.create('CONTACTS', { name: 'newer' });
  await admin.get(MODULES.CONTACTS.update, { id, input: { city: 'Opole' } });
  expect(await listNames(admin, 'CONTACTS', { orderBy: [{ field: 'UPDATED_AT' }] })).toEqual([
    'newer',
    'older',
  ]);
});
