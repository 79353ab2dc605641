import { Client } from '../support/client';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';
import { ALL_MODULES, createAll, grant, TEAM_MODULES } from './operations';
import { startStatementProxy } from './statement-proxy';

const ROWS = 200;
// Background work has tables of its own, and must not be counted.
const DATA_TABLES =
  /\b(records|record_owners|record_clients|activities|users|statuses|time_entries|consents|clauses|dictionary_entries)\b/;

let proxy, server;
const callers = {};

beforeAll(async () => {
  const database = await createDatabase();
  server = await startServer({ DATABASE_URL: database });
  const organization = await Organization.create(server.url);
  const { admin } = organization;
  const permissions = ALL_MODULES.map((module) =>
    grant(module, {
      read: 'ROLE',
      edit: 'OWNER',
      delete: 'OWNER',
      viewOthersTimesheets: TEAM_MODULES.includes(module),
    }),
  );
  const superiorRole = await organization.role({ permissions });
  const roleId = await organization.role({ permissions, parentId: superiorRole });
  const superior = await organization.member(superiorRole);

  // Each row has relations of its own, so that a cache cannot pass for batching.
  const seed = (mutation) =>
    createAll(
      admin,
      Array.from({ length: ROWS }, (_, row) => mutation(row)),
    );
  const [positions, clauses] = await Promise.all([
    seed((row) => `createDictionaryEntry(dictionary: POSITION, name: "Position ${row}")`),
    seed((row) => `createClause(input: { name: "Clause ${row}", text: "Text" })`),
  ]);
  const users = await seed(
    (row) => `createUser(input: {
      firstName: "Seeded", lastName: "${row}", email: "${row}@example.com", roleId: "${roleId}", positionId: "${positions[row]}"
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
  await runSql('ANALYZE', [], database);
  const addActivity = (row, rest) =>
    `addActivity(input: { recordId: "${deals[row]}", body: "Text", ${rest} })`;
  const seedTimesheets = async () => {
    const clients = (row) => `clientIds: ["${contacts[row]}"]`;
    const projects = await seedRecords('PROJECTS', 'Project', clients);
    const profiles = await seedRecords('HR_PROFILES', 'HrProfile', clients);
    // In turns, so that a short page of entries holds both modules, as a long one does.
    await createAll(
      admin,
      projects.flatMap((project, row) =>
        [project, profiles[row]].map(
          (id) => `logTime(input: { recordId: "${id}", date: "2030-01-15", minutes: ${row + 1} })`,
        ),
      ),
    );
  };
  const seedThreads = async () => {
    const notes = await seed((row) => addActivity(row, 'kind: NOTE'));
    await seed((row) => addActivity(row, `kind: COMMENT, parentId: "${notes[row]}"`));
  };
  await Promise.all([
    seedThreads(),
    seed((row) => `giveConsent(recordId: "${contacts[row]}", clauseId: "${clauses[row]}")`),
    seedRecords('OFFERS', 'Offer', (row) => `dealId: "${deals[row]}"`),
    seedRecords('AGENDA', 'AgendaEvent', (row) => `contactId: "${contacts[row]}"`),
    seedTimesheets(),
  ]);
  // Autovacuum has not run yet, and without statistics the deep queries take seconds.
  await runSql('ANALYZE', [], database);
  // Sending an invitation reads its user, which would be counted.
  await eventually(async () =>
    expect(await runSql('SELECT id FROM graphile_worker.jobs', [], database)).toEqual([]),
  );

  // The proxy comes in only here, since it would slow each of the statements above.
  await server.stop();
  proxy = await startStatementProxy(database);
  server = await startServer({ DATABASE_URL: proxy.url });
  callers.administrator = new Client(admin.token, server.url);
  callers.superior = new Client(superior.token, server.url);
});

afterAll(async () => {
  await server?.stop();
  await proxy?.stop();
});

const nested = (field, selection) => `${field}(first: 2) { totalCount nodes { ${selection} } }`;
const USER =
  'lastName hourlyRate position { name } role { name userCount parent { name } children { name } }';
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
  {
    list: 'users',
    parameters: 'filter: { search: "Seeded" }',
    selection: USER,
    deepest: (user) => user.position.name,
  },
  {
    list: 'contacts',
    about: 'contacts with consents',
    selection: 'consents { text clause { name } }',
    deepest: (contact) => contact.consents[0].clause.name,
  },
  ...['projects', 'hrProfiles'].map((list) => ({
    list,
    about: `${list} with timesheets`,
    selection: `timeEntries(first: 2) { totalCount totalMinutes nodes { user { ${USER} } record { name } } }`,
    deepest: (record) => record.timeEntries.totalMinutes,
  })),
  {
    list: 'timeEntries',
    totals: 'totalCount totalMinutes',
    selection: `user { ${USER} } record { ${LINKED} ... on Project { timeEntries(first: 1) { totalMinutes } } }`,
    deepest: (entry) => entry.record.name,
  },
];

describe.each(['administrator', 'superior'])('for the %s', (caller) => {
  test.each(LISTS.map((entry) => ({ about: entry.list, ...entry })))(
    'a page of 200 $about takes as many statements as a page of 5',
    async ({ list, parameters = '', totals = 'totalCount', selection, deepest }) => {
      const countStatements = async (first) => {
        const query = `{ ${list}(first: ${first} ${parameters}) { ${totals} nodes { ${selection} } } }`;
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
