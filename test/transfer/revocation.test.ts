import { addWebhook, integrate, REVOKE } from '../integrations/operations';
import { closed, grant, privately, restrict } from '../records/operations';
import { eventually } from '../support/eventually';
import { DELETE_USER, Organization, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { allowPauses, around } from '../support/pause';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';
import { countOf, importFile, numbered } from './operations';

// Each import is held after its first thousand rows, so a change that waited for it would never be answered.
const ROWS = 1001;
const NOWHERE = { url: 'http://127.0.0.1:1/' };

let server, databaseUrl;
beforeAll(async () => {
  databaseUrl = await createDatabase();
  server = await startServer({ DATABASE_URL: databaseUrl });
  await allowPauses(databaseUrl);
});
afterAll(async () => expect((await server.stop()).stdout).not.toContain('"level":"error"'));

async function prepare() {
  const organization = await Organization.create(server.url);
  const { admin } = organization;
  const roleId = await organization.role({
    permissions: [grant('DEALS'), grant('CONTACTS'), grant('OFFERS')],
  });
  const [importer, assignee] = [await organization.member(roleId), await organization.member()];
  const field = await admin.get(
    'mutation { createCustomField(input: { module: DEALS, key: "note", label: "Note", type: TEXT }) { id } }',
  );
  const contactId = await admin.create('CONTACTS');
  const file = `name,amount,assignees,contact,custom.note\n${numbered(ROWS - 1, (n) => `Deal ${n},5,${assignee.id},${contactId},x`)}\nPause,,,,`;
  return {
    organization,
    admin,
    importer,
    assignee,
    field,
    lower: (permission) => admin.get(UPDATE_ROLE, { id: roleId, input: { permissions: [permission] } }),
    deactivate: ({ id }) => admin.get(UPDATE_USER, { id, input: { active: false } }),
    importAround: (meanwhile) => around(databaseUrl, () => importFile(importer, 'DEALS', file), meanwhile),
  };
}

test.each([
  ['the importer is deactivated', 401, ({ deactivate, importer }) => deactivate(importer)],
  ['the importer is deleted', 401, ({ admin, importer }) => admin.get(DELETE_USER, { id: importer.id })],
  ['the importer signs out', 401, ({ importer }) => importer.get('mutation { logOut }')],
  ['the module is closed', 403, ({ lower }) => lower(closed('DEALS'))],
  ['a field turns read-only', 403, ({ lower }) => lower(restrict('DEALS', 'READ', ['amount']))],
  ['a linked record leaves reach', 422, ({ lower }) => lower(privately('CONTACTS'))],
  ['an assignee is deactivated', 422, ({ deactivate, assignee }) => deactivate(assignee)],
  ['an assignee is deleted', 422, ({ admin, assignee }) => admin.get(DELETE_USER, { id: assignee.id })],
  [
    'a custom field is deleted',
    409,
    ({ admin, field }) => admin.get(`mutation { deleteCustomField(id: "${field.id}") }`),
  ],
])(
  'when %s during an import, that does not wait, and the import ends with %d and leaves nothing',
  async (_, status, change) => {
    const world = await prepare();
    expect((await world.importAround(() => change(world))).status).toBe(status);
    expect(await countOf(world.admin, 'DEALS')).toBe(0);
    const { totalCount } = await world.admin.get(
      '{ auditLog(filter: { action: "record.created" }) { totalCount } }',
    );
    expect(totalCount).toBe(1);
  },
);

test('an import outlasts changes that do not touch it, and other writes go on', async () => {
  const { organization, admin, deactivate, lower, importAround } = await prepare();
  const result = await importAround(async () => {
    await deactivate(await organization.member());
    await lower(closed('CAMPAIGNS'));
    await admin.create('DEALS');
  });
  expect(result).toMatchObject({ status: 200, created: ROWS });
  expect(await countOf(admin, 'DEALS')).toBe(ROWS + 1);
});

test('revoking an integration does not wait for the deliveries that an import has queued; a new webhook gets them all', async () => {
  const { organization, admin, importAround } = await prepare();
  const [leaving, coming] = await Promise.all(
    [1, 2].map(() => integrate(admin, organization.builtIn.MANAGER)),
  );
  await addWebhook(admin, leaving, NOWHERE, ['DEALS']);
  let webhook;
  const result = await importAround(async () => {
    await admin.get(REVOKE, { id: leaving.id });
    webhook = await addWebhook(admin, coming, NOWHERE, ['DEALS']);
  });

  expect(result).toMatchObject({ status: 200, created: ROWS });
  expect(await countOf(admin, 'DEALS')).toBe(ROWS);
  const { deliveries } = await admin.get(`{ webhook(id: "${webhook.id}") { deliveries { totalCount } } }`);
  expect(deliveries.totalCount).toBe(ROWS);
});

test('a write that waits for an import does not make a change of access wait with it', async () => {
  const { admin, importer, assignee, deactivate } = await prepare();
  let offer;
  const result = await around(
    databaseUrl,
    () => importFile(importer, 'OFFERS', 'name\nFirst\nPause'),
    async () => {
      offer = admin.create('OFFERS');
      const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'`;
      await eventually(async () => expect(await runSql(waiting, [], databaseUrl)).toHaveLength(1));
      await deactivate(assignee);
    },
  );
  await offer;
  expect([result.created, await countOf(admin, 'OFFERS')]).toEqual([2, 3]);
});
