import { parse, stringify } from 'yaml';
import { changeLines, eventsOf, EXPORT, IMPORT } from '../insight/operations';
import { Organization } from '../support/organization';
import { CLOSED, readModule, readRole, restrictions } from './operations';

const FILE = `version: 1
roles:
  - name: Rep
    parent: Sales
    permissions:
      DEALS:
        access: PRIVATE
        fields:
          amount: READ
  - name: Sales
    description: "+48 desk: #1"
    permissions:
      DEALS:
        access: PUBLIC
        create: true
        read: ORGANIZATION
        edit: ROLE
        delete: OWNER
    advancedPermissions:
      - MANAGE_SUBORDINATE_USERS
`;

let organization, admin;
const apply = async (document, dryRun = undefined) =>
  changeLines(await admin.get(IMPORT, { document, dryRun }));
const idOf = async (name) => (await admin.get('{ roles { id name } }')).find((role) => role.name === name).id;

async function startAfresh() {
  organization = await Organization.create();
  admin = organization.admin;
}

describe('a good file', () => {
  beforeEach(startAfresh);

  test('a dry run lists what the import then does, and saves nothing', async () => {
    const before = await admin.get(EXPORT);
    let planned;
    expect(await eventsOf(admin, async () => (planned = await apply(FILE, true)))).toEqual([]);
    expect(await admin.get(EXPORT)).toBe(before);
    expect(planned).toEqual(
      expect.arrayContaining([
        'Sales: name null -> Sales',
        'Sales: DEALS edit null -> ROLE',
        'Rep: parent null -> Sales',
        'Rep: DEALS fields.amount null -> READ',
      ]),
    );

    const events = await eventsOf(admin, async () => expect(await apply(FILE)).toEqual(planned));
    expect(events.map(({ action, actorId }) => [action, actorId])).toEqual(
      Array(2).fill(['role.created', admin.id]),
    );
    expect(await readRole(organization, await idOf('Sales'))).toMatchObject({
      description: '+48 desk: #1',
      children: [{ id: await idOf('Rep') }],
      advancedPermissions: ['MANAGE_SUBORDINATE_USERS'],
    });
    expect(await eventsOf(admin, async () => expect(await apply(FILE)).toEqual([]))).toEqual([]);
  });

  test('an entry says all of its role, and roles that are left out stay', async () => {
    await apply(FILE);
    const id = await idOf('Rep');
    await apply('roles: [{ name: REP, permissions: { DEALS: { access: PRIVATE } } }, { name: Manager }]');
    expect(await readRole(organization, id)).toMatchObject({ name: 'REP', parent: null });
    expect(restrictions(await readModule(organization, id, 'DEALS'))).toEqual({});
    expect(await readModule(organization, organization.builtIn.MANAGER, 'CONTACTS')).toMatchObject(CLOSED);
    expect(await readModule(organization, await idOf('Sales'), 'DEALS')).toMatchObject({ edit: 'ROLE' });
  });

  test('the export has no ids and no Administrator, and each role follows its parent', async () => {
    await apply(FILE);
    await organization.role({ name: 'Deputy', parentId: organization.builtIn.ADMINISTRATOR });
    const text = await admin.get(EXPORT);
    expect(text).not.toMatch(/[0-9a-f]{8}-/);
    expect(parse(text).roles.map(({ name }) => name)).toEqual([
      'Deputy',
      'Default user',
      'Manager',
      'Sales',
      'Rep',
    ]);
    expect(await apply(text)).toEqual([]);
  });

  test('a parent and its child can trade places', async () => {
    await apply(FILE);
    await apply('roles: [{ name: Sales, parent: Rep }, { name: Rep }]');
    expect((await readRole(organization, await idOf('Sales'))).parent).toEqual({ id: await idOf('Rep') });
  });

  test('built-in roles can swap names', async () => {
    const file = parse(await admin.get(EXPORT));
    [file.roles[0].name, file.roles[1].name] = [file.roles[1].name, file.roles[0].name];
    expect((await apply(stringify(file))).sort()).toEqual([
      'Default user: name Manager -> Default user',
      'Manager: name Default user -> Manager',
    ]);
    expect(await idOf('Manager')).toBe(organization.builtIn.DEFAULT_USER);
  });
});

describe('beside the roles of a file', () => {
  let exported, planned;
  beforeAll(async () => {
    await startAfresh();
    planned = await apply(FILE);
    exported = await admin.get(EXPORT);
  });

  test.each([
    ['a byte-order mark', `\uFEFF${FILE}`],
    ['CRLF', FILE.replaceAll('\n', '\r\n')],
    ['lower case', FILE.replace(/\b[A-Z_]{4,}\b/g, (word) => word.toLowerCase())],
    ['the other order', stringify({ roles: parse(FILE).roles.toReversed() })],
  ])('the file means the same with %s', async (_name, document) => {
    expect(document).not.toBe(FILE);
    const other = (await Organization.create()).admin;
    expect(changeLines(await other.get(IMPORT, { document }))).toEqual(planned);
    expect(await other.get(EXPORT)).toBe(exported);
  });

  // Lines 1 and 2 hold a sound new role, which must not be saved either.
  const withEntry = (...lines) => ['roles:', '  - name: Sound', ...lines].join('\n');
  const withDeals = (...lines) =>
    withEntry('  - name: Bad', '    permissions:', '      DEALS:', ...lines.map((line) => `        ${line}`));

  test.each(
    [
      ['broken YAML', withEntry('\t- name: Tab'), 3, /not valid YAML/],
      ['an empty file', '', 1, /"roles"/],
      ['another version', 'roles: []\nversion: 2', 2, /version.*must be 1/],
      ['an unknown key', withEntry('    parnet: Sales'), 3, /"parnet" is not known/],
      ['a repeated key', withEntry('    name: Again'), 3, /"name" is given twice/],
      ['a missing name', withEntry('  - parent: Sales'), 3, /"name"/],
      ['a number as a name', withEntry('  - name: 2030'), 3, /in quotes/],
      ['a repeated name', withEntry('  - name: SOUND'), 3, /Two roles/],
      ['an unknown parent', withEntry('    parent: Nobody'), 3, /No role named "Nobody"/],
      [
        'a cycle',
        withEntry('    parent: Other', '  - name: Other', '    parent: Sound'),
        3,
        /below|cycle|ancestor/,
      ],
      [
        'an unknown module',
        withEntry('    permissions:', '      DEELS: { access: NONE }'),
        4,
        /no module "DEELS"/,
      ],
      [
        'an unknown level',
        withDeals('access: PUBLIC', 'read: ALL'),
        7,
        /must be given as one of NONE, OWNER/,
      ],
      ['a word for a switch', withDeals('access: PUBLIC', 'create: sure'), 7, /true or false/],
      ['edit above read', withDeals('access: PUBLIC', 'read: OWNER', 'edit: ROLE'), 5, /edit/],
      ['a level under PRIVATE', withDeals('access: PRIVATE', 'read: ROLE'), 5, /PRIVATE/],
      ['an unknown field', withDeals('access: PRIVATE', 'fields:', '  custom.tier: READ'), 8, /custom\.tier/],
      ['a failed condition', withEntry('    advancedPermissions: [CONFIGURE_SALES]'), 3, /CONFIGURE_SALES/],
      ['Administrator', withEntry('  - name: administrator'), 3, /Administrator/, 'FORBIDDEN'],
      [
        'a role above its parent',
        `${withDeals('access: PUBLIC', 'read: ORGANIZATION', 'delete: ROLE')}\n    parent: Sales`,
        8,
        /Bad.*delete/,
        'ROLE_EXCEEDS_PARENT',
      ],
      [
        'a parent below a child that is left out',
        withEntry('  - name: Sales'),
        3,
        /Rep/,
        'ROLE_EXCEEDS_PARENT',
      ],
    ].map(([name, document, line, cause, code = 'BAD_USER_INPUT']) => [name, document, line, cause, code]),
  )(
    '%s is refused with its line and cause, and nothing changes',
    async (_name, document, line, cause, code) => {
      const error = await admin.error(IMPORT, { document });
      expect(error.extensions).toMatchObject({ code, line });
      expect(error.message).toMatch(new RegExp(`^Line ${line}: `));
      expect(error.message).toMatch(cause);
      expect(await admin.error(IMPORT, { document, dryRun: true })).toEqual(error);
      expect(await admin.get(EXPORT)).toBe(exported);
    },
  );

  test('a file has at most 2,000,000 characters', async () => {
    const padded = (length) => 'roles: []\n#'.padEnd(length, 'x');
    expect(await apply(padded(2_000_000))).toEqual([]);
    expect(await admin.error(IMPORT, { document: padded(2_000_001) })).toMatchObject({
      message: expect.stringContaining('2000000'),
      extensions: { code: 'BAD_USER_INPUT' },
    });
  });

  test('a file has at most 200 aliases', async () => {
    const aliased = (count) =>
      [
        'roles:',
        '  - { name: Model, permissions: &shared { DEALS: { access: PRIVATE } } }',
        ...Array.from({ length: count }, (_, index) => `  - { name: Copy ${index}, permissions: *shared }`),
      ].join('\n');
    expect(await apply(aliased(200), true)).toContain('Copy 199: DEALS access null -> PRIVATE');
    expect(await admin.error(IMPORT, { document: aliased(201), dryRun: true })).toMatchObject({
      message: expect.stringContaining('at most 200 aliases'),
      extensions: { code: 'BAD_USER_INPUT', line: 203 },
    });
  });

  test('a few aliases cannot multiply each other', async () => {
    const levels = Array.from(
      { length: 9 },
      (_, depth) => `a${depth + 1}: &a${depth + 1} [${Array(9).fill(`*a${depth}`)}]`,
    );
    expect(await admin.error(IMPORT, { document: ['a0: &a0 [x]', ...levels].join('\n') })).toMatchObject({
      message: expect.stringMatching(/alias/),
      extensions: { code: 'BAD_USER_INPUT' },
    });
  });
});
