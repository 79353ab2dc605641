import { addWebhook, DELETE_WEBHOOK, integrate, REVOKE, ROTATE_KEY } from '../integrations/operations';
import { DELETE } from '../records/operations';
import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { allowPauses, around } from '../support/pause';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';
import { countOf, importFile, numbered } from '../transfer/operations';

// Each change is held at one of its records, so whatever waited for it would never be answered.
const ROWS = 600;

let server, databaseUrl;
beforeAll(async () => {
  databaseUrl = await createDatabase();
  server = await startServer({ DATABASE_URL: databaseUrl });
  await allowPauses(databaseUrl);
});
afterAll(async () => expect((await server.stop()).stdout).not.toContain('"level":"error"'));

async function prepare() {
  const organization = await Organization.create(server.url);
  const { admin, builtIn } = organization;
  const [leaver, heir, bystander] = await Promise.all([1, 2, 3].map(() => organization.member()));
  const field = await admin.get(
    'mutation { createCustomField(input: { module: DEALS, key: "note", label: "Note", type: TEXT }) { id } }',
  );
  await importFile(leaver, 'DEALS', `name,custom.note\n${numbered(ROWS - 1, (n) => `Deal ${n},x`)}\nPause,x`);
  const countWhere = async (filter) =>
    (await admin.get(`{ deals(filter: ${filter}) { totalCount } }`)).totalCount;
  const deactivate = ({ id }) => admin.get(UPDATE_USER, { id, input: { active: false } });
  const manager = await organization.member(builtIn.ADMINISTRATOR);
  const handOver = () => manager.outcome(DELETE_USER, { id: leaver.id, transferTo: heir.id });
  return { admin, manager, leaver, heir, bystander, field, countWhere, deactivate, handOver };
}

test('a long hand-over holds up no other change, and takes along what the leaver adds meanwhile', async () => {
  const { admin, leaver, heir, bystander, countWhere, deactivate, handOver } = await prepare();
  const outcome = await around(databaseUrl, handOver, async () => {
    await deactivate(bystander);
    await leaver.create('DEALS');
  });

  expect([outcome, await countWhere(`{ assigneeId: { eq: "${heir.id}" } }`)]).toEqual(['OK', ROWS + 1]);
  const { totalCount } = await admin.get(
    '{ auditLog(filter: { action: "record.assigned" }) { totalCount } }',
  );
  expect(totalCount).toBe(ROWS + 1);
});

test.each([
  ['whoever asked for it', 'UNAUTHENTICATED', 'manager'],
  ['the heir', 'BAD_USER_INPUT', 'heir'],
])('if %s is deactivated meanwhile, it ends with %s and changes nothing', async (_, code, who) => {
  const world = await prepare();
  const { leaver, heir, countWhere, deactivate, handOver } = world;
  expect(await around(databaseUrl, handOver, () => deactivate(world[who]))).toBe(code);
  expect(await countWhere(`{ assigneeId: { eq: "${heir.id}" } }`)).toBe(0);
  expect(await countOf(leaver, 'DEALS')).toBe(ROWS);
});

test('erasing a custom field holds up no other change, and takes along the values written meanwhile', async () => {
  const { admin, leaver, bystander, field, countWhere, deactivate } = await prepare();
  const erase = () => admin.outcome(`mutation { deleteCustomField(id: "${field.id}") }`);
  const outcome = await around(databaseUrl, erase, async () => {
    await deactivate(bystander);
    await leaver.get(MODULES.DEALS.create, { input: { name: 'Late', custom: { note: 'x' } } });
  });

  await admin.get(
    'mutation { createCustomField(input: { module: DEALS, key: "note", label: "Note", type: TEXT }) { id } }',
  );
  expect([outcome, await countWhere('{ custom: [{ key: "note", isNull: true }] }')]).toEqual([
    'OK',
    ROWS + 1,
  ]);
});

test.each([
  ['someone else', 'OK', 0],
  ['whoever asked for it', 'UNAUTHENTICATED', 1],
])(
  'deleting a record that others link to does not hold up deactivating %s, and ends with %s',
  async (_, code, links) => {
    const { admin, manager, bystander, countWhere, deactivate } = await prepare();
    const contactId = await admin.create('CONTACTS');
    await admin.create('DEALS', { name: 'Pause', contactId });
    const remove = () => manager.outcome(DELETE, { id: contactId });

    expect(await around(databaseUrl, remove, () => deactivate(code === 'OK' ? bystander : manager))).toBe(
      code,
    );
    expect(await countWhere('{ contactId: { isNull: false } }')).toBe(links);
  },
);

test('a long backlog of deliveries is dropped, or deleted, without being worked through under the lock', async () => {
  const organization = await Organization.create(server.url);
  const { admin, builtIn } = organization;
  const former = await organization.member(builtIn.ADMINISTRATOR);
  const integration = await integrate(former, builtIn.MANAGER);
  const [resumed, deleted] = await Promise.all(
    [1, 2, 3].map(() => addWebhook(former, integration, { url: 'http://127.0.0.1:1/' })),
  );
  const sql = (text) => runSql(text, [integration.id], databaseUrl);
  await sql(`UPDATE webhooks SET held_until = now() + interval '1 hour' WHERE integration_id = $1`);
  await importFile(admin, 'CONTACTS', `name\n${numbered(ROWS)}`);
  const backlog = async () =>
    (
      await sql(`SELECT count(*)::int AS logged, count(due_at)::int AS unsent FROM webhook_deliveries
      WHERE webhook_id IN (SELECT id FROM webhooks WHERE integration_id = $1)`)
    )[0];

  await admin.get(ROTATE_KEY, { id: integration.id });
  expect(await backlog()).toEqual({ logged: 3 * ROWS, unsent: 3 * ROWS });
  await admin.get(`mutation { resumeWebhook(id: "${resumed.id}") { id } }`);
  expect(await backlog()).toEqual({ logged: 3 * ROWS, unsent: 2 * ROWS });
  await admin.get(DELETE_WEBHOOK, { id: deleted.id });
  expect(await backlog()).toEqual({ logged: 2 * ROWS, unsent: ROWS });
  await admin.get(REVOKE, { id: integration.id });
  expect(await backlog()).toEqual({ logged: 0, unsent: 0 });
});
