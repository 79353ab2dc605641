import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import { addUser } from './operations';

const USERS = `query ($filter: UserFilter, $first: Int, $after: String) {
  users(filter: $filter, first: $first, after: $after) {
    totalCount
    nodes { id email }
    edges { cursor node { id } }
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;
const EVERYONE = ['boss', 'founder', 'resting', 'twin1', 'twin2', 'twin3', 'viewer'];

let organization, viewer, boss;

const handles = (page) => page.nodes.map((user) => user.email.split('@')[0]);

beforeAll(async () => {
  organization = await Organization.create();
  const { admin, builtIn } = organization;
  const person = (handle, firstName, lastName) => ({ email: `${handle}@example.com`, firstName, lastName });
  const bossRole = await organization.role();
  const viewerRole = await organization.role({ parentId: bossRole });
  viewer = await organization.member(viewerRole, {
    ...person('viewer', 'Żaneta', 'Łęcka'),
    hourlyRate: '20',
  });
  boss = await organization.member(bossRole, { ...person('boss', 'Bo', '100%'), hourlyRate: '80' });
  for (const handle of ['twin1', 'twin2', 'twin3'])
    await addUser(organization, person(handle, 'Jan', 'Kowal'));
  const resting = await addUser(organization, {
    ...person('resting', 'Rita', 'Kowal'),
    roleId: builtIn.MANAGER,
  });
  await admin.get(UPDATE_USER, { id: resting, input: { active: false } });
  await admin.get(DELETE_USER, { id: await addUser(organization, person('gone', 'Gustaw', 'Kowal')) });
});

describe('the directory', () => {
  test('shows every member everyone but the deleted', async () => {
    const page = await viewer.get(USERS);

    expect(handles(page).sort()).toEqual(EVERYONE);
    expect(page.totalCount).toBe(EVERYONE.length);
    expect(page.edges.map((edge) => edge.node.id)).toEqual(page.nodes.map((user) => user.id));
  });

  test.each([
    [{ active: false }, ['resting']],
    [{ active: true }, EVERYONE.filter((handle) => handle !== 'resting')],
    [{ active: null, roleId: null, search: null }, EVERYONE],
    [{ search: 'OWAL' }, ['resting', 'twin1', 'twin2', 'twin3']],
    [{ search: 'żANE' }, ['viewer']],
    [{ search: 'TWIN2@' }, ['twin2']],
    [{ search: 'Jan Kowal' }, ['twin1', 'twin2', 'twin3']],
    [{ search: '%' }, ['boss']],
    [{ search: '_' }, []],
    [{ search: '\\' }, []],
    [{ search: 'kowal', active: false }, ['resting']],
  ])('filters by %j', async (filter, expected) => {
    const page = await viewer.get(USERS, { filter });

    expect(handles(page).sort()).toEqual(expected);
    expect(page.totalCount).toBe(expected.length);
  });

  test('filters by role', async () => {
    const page = await viewer.get(USERS, { filter: { roleId: organization.builtIn.DEFAULT_USER } });

    expect(handles(page).sort()).toEqual(['twin1', 'twin2', 'twin3']);
  });

  test.each([1, 2, 7])('in pages of %i neither skips nor repeats namesakes', async (first) => {
    const expected = handles(await viewer.get(USERS));
    const pageCount = Math.ceil(EVERYONE.length / first);
    const seen = [];
    let after;

    for (let number = 1; number <= pageCount; number++) {
      const page = await viewer.get(USERS, { first, after });
      expect(page.totalCount).toBe(EVERYONE.length);
      expect(page.pageInfo).toEqual({
        hasNextPage: number < pageCount,
        hasPreviousPage: number > 1,
        startCursor: page.edges[0].cursor,
        endCursor: page.edges.at(-1).cursor,
      });
      seen.push(...handles(page));
      after = page.pageInfo.endCursor;
    }

    expect(seen).toEqual(expected);
  });

  test('counts without listing', async () => {
    expect(await viewer.get(USERS, { first: 0 })).toMatchObject({ nodes: [], totalCount: EVERYONE.length });
  });

  test.each([
    [{ first: 200 }, 'OK'],
    [{ first: 201 }, 'BAD_USER_INPUT'],
    [{ first: -1 }, 'BAD_USER_INPUT'],
    [{ after: 'not a cursor' }, 'BAD_USER_INPUT'],
    [{ after: Buffer.from('["a","b","c"]').toString('base64url') }, 'BAD_USER_INPUT'],
    [{ filter: { search: 'a\u0000b' } }, 'BAD_USER_INPUT'],
  ])('answers %j with %s', async (variables, outcome) => {
    expect(await viewer.outcome(USERS, variables)).toBe(outcome);
  });
});

describe('the hourly rate', () => {
  async function ratesSeenBy(client) {
    const { data, errors, extensions } = await client.request('{ users { nodes { email hourlyRate } } }');
    expect(errors).toBeUndefined();
    const shown = data.users.nodes.filter((user) => user.hourlyRate !== null);
    return {
      rates: Object.fromEntries(shown.map((user) => [user.email.split('@')[0], user.hourlyRate])),
      redacted: extensions?.redacted ?? [],
    };
  }

  test('is visible to administrators', async () => {
    expect(await ratesSeenBy(organization.admin)).toEqual({
      rates: { viewer: '20.00', boss: '80.00' },
      redacted: [],
    });
  });

  test('is hidden from colleagues, superiors included, and named once as withheld', async () => {
    expect(await ratesSeenBy(viewer)).toEqual({ rates: { viewer: '20.00' }, redacted: ['User.hourlyRate'] });
    expect(await ratesSeenBy(boss)).toEqual({ rates: { boss: '80.00' }, redacted: ['User.hourlyRate'] });
  });

  test.each(['{ me { hourlyRate } }', '{ users { nodes { email } } }'])(
    'is not named as withheld for %s',
    async (query) => {
      const { errors, extensions } = await viewer.request(query);

      expect(errors).toBeUndefined();
      expect(extensions?.redacted ?? []).toEqual([]);
    },
  );

  test('is named as withheld even when it is not set', async () => {
    const { extensions } = await viewer.request('query ($id: ID!) { user(id: $id) { hourlyRate } }', {
      id: organization.admin.id,
    });

    expect(extensions.redacted).toEqual(['User.hourlyRate']);
  });

  test('is hidden behind relations too', async () => {
    const id = await boss.create('CONTACTS', { assigneeIds: [boss.id] });
    const query =
      'query ($id: ID!) { record(id: $id) { createdBy { hourlyRate } assignees { hourlyRate } } }';
    const showing = (hourlyRate) => ({ createdBy: { hourlyRate }, assignees: [{ hourlyRate }] });

    expect(await viewer.get(query, { id })).toEqual(showing(null));
    expect(await boss.get(query, { id })).toEqual(showing('80.00'));
  });
});
