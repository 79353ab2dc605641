import { Organization, PASSWORD } from '../support/organization';
import { createDatabase } from '../support/postgres';
import { startServer } from '../support/process';
import { ALL_MODULES, createAll, grant } from './operations';
import { startStatementProxy } from './statement-proxy';

const ROWS = 200;
// Background work has tables of its own, and must not be counted.
const DATA_TABLES = /\b(records|record_owners|record_clients|activities|users|statuses)\b/;

let proxy, server;
const callers = {};

beforeAll(async () => {
  proxy = await startStatementProxy(await createDatabase());
  server = await startServer({ DATABASE_URL: proxy.url });
  const organization = await Organization.create(server.url);
  const { admin } = organization;
  const permissions = ALL_MODULES.map((module) =>
    grant(module, { read: 'ROLE', edit: 'OWNER', delete: 'OWNER' }),
  );
  const superiorRole = await organization.role({ permissions });
  const roleId = await organization.role({ permissions, parentId: superiorRole });
  callers.administrator = admin;
  callers.superior = await organization.member(superiorRole);

  // Each row has relations of its own, so that a cache cannot pass for batching.
  const seed = (mutation) =>
    createAll(
      admin,
      Array.from({ length: ROWS }, (_, row) => mutation(row)),
    );
  const users = await seed(
    (row) => `createUser(input: {
      firstName: "User", lastName: "${row}", email: "${row}@example.com", roleId: "${roleId}", password: "${PASSWORD}"
    })`,
  );
  const seedRecords = async (module, type, links = () => '') => {
    const statuses = await admin.get(`{ statuses(module: ${module}) { id } }`);
    return seed(
      (row) => `create${type}(input: {
        name: "${type} ${row}", statusId: "${statuses[row % statuses.length].id}", assigneeIds: ["${users[row]}"] ${links(row)}
      })`,
    );
  };
  const contacts = await seedRecords('CONTACTS', 'Contact');
  const deals = await seedRecords('DEALS', 'Deal', (row) => `contactId: "${contacts[row]}"`);
  const addActivity = (row, rest) =>
    `addActivity(input: { recordId: "${deals[row]}", body: "Text", ${rest} })`;
  const [notes] = await Promise.all([
    seed((row) => addActivity(row, 'kind: NOTE')),
    seedRecords('OFFERS', 'Offer', (row) => `dealId: "${deals[row]}"`),
    seedRecords('AGENDA', 'AgendaEvent', (row) => `contactId: "${contacts[row]}"`),
    seedRecords('PROJECTS', 'Project', (row) => `clientIds: ["${contacts[row]}"]`),
    seedRecords('HR_PROFILES', 'HrProfile', (row) => `clientIds: ["${contacts[row]}"]`),
  ]);
  await seed((row) => addActivity(row, `kind: COMMENT, parentId: "${notes[row]}"`));
});

afterAll(async () => {
  await server?.stop();
  await proxy?.stop();
});

const nested = (field, selection) => `${field}(first: 2) { totalCount nodes { ${selection} } }`;
const USER = 'lastName hourlyRate role { name userCount parent { name } children { name } }';
const ACTIVITY = `author { lastName } permissions { edit resolve } parent { body } record { name } ${nested('replies', 'body')}`;
const RECORD = `name status { name } createdBy { lastName } assignees { ${USER} } permissions { edit delete assign }
  ${nested('activities', ACTIVITY)}`;
const LINKED = 'name status { name } assignees { lastName } permissions { edit }';

// `deepest` shows that the relations were really followed, for every row.
const LISTS = [
  {
    list: 'contacts',
    selection: `${RECORD} ${nested('deals', `${LINKED} ${nested('offers', LINKED)}`)}`,
    deepest: (contact) => contact.deals.nodes[0].offers.nodes[0].name,
  },
  {
    list: 'deals',
    selection: `${RECORD} contact { ${LINKED} } ${nested('offers', LINKED)}`,
    deepest: (deal) => deal.activities.nodes.find(({ parent }) => parent).record.name,
  },
  {
    list: 'offers',
    selection: `${RECORD} deal { ${LINKED} contact { ${LINKED} } }`,
    deepest: (offer) => offer.deal.contact.assignees[0].lastName,
  },
  {
    list: 'agendaEvents',
    selection: `${RECORD} contact { ${LINKED} }`,
    deepest: (event) => event.contact.name,
  },
  ...['projects', 'hrProfiles'].map((list) => ({
    list,
    selection: `${RECORD} ${nested('clients', `${LINKED} ${nested('deals', LINKED)}`)}`,
    deepest: (record) => record.clients.nodes[0].deals.nodes[0].name,
  })),
  {
    list: 'search',
    parameters: 'text: "Deal"',
    selection: `${RECORD} ... on Deal { contact { ${LINKED} } }`,
    deepest: (deal) => deal.contact.name,
  },
  {
    list: 'activities',
    selection: `${ACTIVITY} record { ${LINKED} } parent { record { name } ${nested('replies', 'id')} }`,
    deepest: (comment) => comment.parent.replies.nodes[0].id,
  },
  { list: 'users', selection: `id ${USER}`, deepest: (user) => `${user.id} ${user.role.userCount}` },
];

describe.each(['administrator', 'superior'])('for the %s', (caller) => {
  test.each(LISTS)(
    'a page of 200 $list takes as many statements as a page of 5',
    async ({ list, parameters = '', selection, deepest }) => {
      const countStatements = async (first) => {
        const query = `{ ${list}(first: ${first} ${parameters}) { totalCount nodes { ${selection} } } }`;
        const { result, statements } = await proxy.record(() => callers[caller].get(query));
        expect(new Set(result.nodes.map(deepest)).size).toBe(first);
        return statements.filter((text) => DATA_TABLES.test(text)).length;
      };
      // The first request may fill the cache of permissions.
      await countStatements(5);
      const forFive = await countStatements(5);
      expect(forFive).toBeGreaterThan(1);
      expect(await countStatements(ROWS)).toBe(forFive);
    },
  );
});
