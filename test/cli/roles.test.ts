import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventsOf, EXPORT } from '../insight/operations';
import { Organization } from '../support/organization';
import { runAmbit, spawnAmbit } from '../support/process';

const settings = { DATABASE_URL: process.env.TEST_DATABASE_URL };
const FILE = `roles:
  - name: Rep
    permissions:
      DEALS: { access: NONE }
  - name: Guest
    description: Looks around
`;

let organization, admin, folder;

beforeAll(async () => {
  [organization] = [await Organization.create(), await Organization.create()];
  admin = organization.admin;
  folder = await mkdtemp(join(tmpdir(), 'ambit-roles-'));
});
afterAll(() => rm(folder, { recursive: true }));

const roles = (...args) => runAmbit(['roles', ...args, '-o', organization.slug], settings);

test('roles export prints what exportRoles gives', async () => {
  expect(await roles('export')).toEqual({ status: 0, stdout: await admin.get(EXPORT), stderr: '' });
});

test('roles apply prints a diff, saves it unless it is a dry run, and holds at once on a running server', async () => {
  const rep = await organization.member(await organization.role({ name: 'Rep' }));
  const file = join(folder, 'roles.yaml');
  // A comment brings the file to the greatest length allowed.
  await writeFile(file, `${FILE}#`.padEnd(2_000_000, 'x'));

  const dryRun = await roles('apply', file, '--dry-run');
  expect(dryRun).toMatchObject({ status: 0, stderr: '' });
  expect(dryRun.stdout).toContain('+ Guest\n    description: Looks around\n');
  expect(dryRun.stdout).toMatch(/~ Rep\n( {4}.*\n)* {4}DEALS read: ORGANIZATION -> NONE\n/);
  expect(await rep.outcome('{ deals { totalCount } }')).toBe('OK');

  const events = await eventsOf(admin, async () => {
    expect(await roles('apply', file)).toEqual({
      ...dryRun,
      stdout: dryRun.stdout.replace(
        /Dry run: (\d+ changes) would be made\. Nothing was saved\./,
        'Applied $1.',
      ),
    });
  });
  expect(events.map(({ action, actorId }) => `${action} by ${actorId}`).sort()).toEqual([
    'role.created by null',
    'role.updated by null',
  ]);
  expect(await rep.outcome('{ deals { totalCount } }')).toBe('FORBIDDEN');
});

test('roles apply reads standard input, and fails on a bad file with its line', async () => {
  const before = await admin.get(EXPORT);
  const { child, ended } = spawnAmbit(['roles', 'apply', '-', '-o', organization.slug], settings);
  child.stdin.end('roles:\n  - name: Sound\n  - name: Bad\n    parent: Nobody\n');
  expect(await ended).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^ambit: Line 4: .*Nobody.*\n$/),
  });
  expect(await admin.get(EXPORT)).toBe(before);
});

test('roles apply refuses a file of more than 2,000,000 characters', async () => {
  const file = join(folder, 'long.yaml');
  await writeFile(file, 'roles: []\n#'.padEnd(2_000_001, 'x'));
  expect(await roles('apply', file)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('2000000'),
  });
});

test('with several organizations, one must be named', async () => {
  expect(await runAmbit(['roles', 'export'], settings)).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('--organization'),
  });
});
