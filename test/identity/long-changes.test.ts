import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { allowPauses, around } from '../support/pause';
import { createDatabase } from '../support/postgres';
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
