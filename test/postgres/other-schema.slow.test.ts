import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createDatabase, runSql } from '../support/postgres';
import { runAmbit } from '../support/process';

const BACKUP = join(__dirname, '../releases/0.1.0/demo.backup');
const IN_CRM = { PGOPTIONS: '-c search_path=crm' };
const QUIET = { status: 0, stderr: '' };
const REFUSED = { status: 1, stderr: expect.stringMatching(/^ambit: .*Ambit in the schema "crm".*\n$/) };

const folder = mkdtempSync(join(tmpdir(), 'ambit-schemas-'));
let DATABASE_URL;
const run = (args, settings = {}) => runAmbit(args, { DATABASE_URL, PORT: '0', ...settings });
const sql = (text) => runSql(text, [], DATABASE_URL);

beforeAll(async () => {
  DATABASE_URL = await createDatabase();
  // Another program's table of the same name is no Ambit.
  await sql('CREATE SCHEMA crm; CREATE SCHEMA other; CREATE TABLE other.record_owners ()');
  expect(await run(['restore', BACKUP], IN_CRM)).toMatchObject(QUIET);
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each([['migrate'], ['serve'], ['backup', join(folder, 'refused')], ['restore', BACKUP]])(
  '%s names the schema that holds Ambit, and makes nothing',
  async (...args) => {
    expect(await run(args)).toMatchObject(REFUSED);
    expect(await sql(`SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
    expect(readdirSync(folder)).toEqual([]);
  },
);

test.each(['public,crm', 'missing'])('the search path %s is refused too', async (path) => {
  expect(await run(['migrate'], { PGOPTIONS: `-c search_path=${path}` })).toMatchObject(REFUSED);
});

test('where two schemas hold tables, PGOPTIONS chooses', async () => {
  await sql('ALTER TABLE crm.record_owners RENAME TO hidden; DROP EXTENSION pg_trgm CASCADE');
  expect(await run(['migrate'])).toMatchObject(QUIET);
  await sql('ALTER TABLE crm.hidden RENAME TO record_owners');

  expect(await run(['roles', 'export'])).toMatchObject({
    stderr: expect.stringContaining('no organization yet'),
  });
  const [{ slug }] = await sql('SELECT slug FROM crm.organizations');
  expect(await run(['roles', 'export', '-o', slug], IN_CRM)).toMatchObject(QUIET);
});
