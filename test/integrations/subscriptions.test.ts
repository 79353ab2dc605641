import { ARCHIVE, ASSIGN, closed, DELETE, grant, privately, restrict } from '../records/operations';
import { eventually } from '../support/eventually';
import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { runSql } from '../support/postgres';
import { startServer } from '../support/process';
import { CHANGES, closeListeners, Listener } from './listener';
import { integrate, REVOKE, ROTATE_KEY } from './operations';

// Every change is made on the shared server, and heard on this one.
let other, organization, admin;

beforeAll(async () => {
  other = await startServer({ DATABASE_URL: process.env.TEST_DATABASE_URL });
  organization = await Organization.create();
  admin = organization.admin;
});
afterEach(closeListeners);
afterAll(async () => {
  await other.stop();
  expect(other.output()).not.toContain('"level":"error"');
});

const open = (member) => Listener.open(member, other.url);
const subscribe = async (member, ...operation) => (await open(member)).subscribe(...operation);
const heard = (subscription, count) => eventually(() => expect(subscription.results).toHaveLength(count));

/** Everything that the member was told, which a last record of their own marks the end of. */
const allOf = async (subscription, member) => subscription.before(await member.create('AGENDA'));

describe('events', () => {
  test('follow a record into reach and out of it', async () => {
    const member = await organization.memberWith(privately('DEALS'));
    const subscription = await subscribe(member);
    const id = await admin.create('DEALS', { name: 'First' });
    const steps = [
      [[ASSIGN, { id, add: [member.id] }], 'CREATED', { name: 'First' }],
      [[MODULES.DEALS.update, { id, input: { name: 'Second' } }], 'UPDATED', { name: 'Second' }],
      [[ARCHIVE, { id }], 'UPDATED', { name: 'Second' }],
      [[ASSIGN, { id, remove: [member.id] }], 'DELETED', null],
      [[ASSIGN, { id, add: [member.id] }], 'CREATED', { name: 'Second' }],
      [[DELETE, { id }], 'DELETED', null],
    ];

    for (const [index, [call]] of steps.entries()) {
      await admin.get(...call);
      await heard(subscription, index + 1);
    }

    expect(await allOf(subscription, member)).toEqual(
      steps.map(([, kind, record]) => ({ kind, module: 'DEALS', recordId: id, record })),
    );
  });

  test('leave out other organizations, unreadable records, other modules and refused changes', async () => {
    const member = await organization.memberWith(privately('DEALS'), closed('OFFERS'));
    const subscription = await subscribe(member, CHANGES, { modules: ['AGENDA', 'DEALS', 'OFFERS'] });

    await (await Organization.create()).admin.create('DEALS');
    await admin.get(DELETE, { id: await admin.create('DEALS') });
    await admin.create('OFFERS', { assigneeIds: [member.id] });
    await member.create('CONTACTS');
    const id = await member.create('DEALS');
    expect(await member.outcome(MODULES.DEALS.update, { id, input: { name: '' } })).toBe('BAD_USER_INPUT');

    expect(await allOf(subscription, member)).toMatchObject([{ kind: 'CREATED', recordId: id }]);
  });

  test('are each judged by the rights of that moment, fields and links included', async () => {
    const roleId = await organization.role();
    const integration = await integrate(admin, roleId);
    const subscription = await subscribe(
      integration,
      'subscription { recordChanged(modules: [DEALS]) { record { ... on Deal { amount contact { id } } } } }',
    );
    const contactId = await admin.create('CONTACTS');
    const shown = (record) => ({ data: { recordChanged: { record } } });
    const everything = shown({ amount: '5.00', contact: { id: contactId } });
    const redacted = { ...shown({ amount: null, contact: null }), extensions: { redacted: ['Deal.amount'] } };
    const permit = (...permissions) => admin.get(UPDATE_ROLE, { id: roleId, input: { permissions } });
    const createDeal = () => admin.create('DEALS', { amount: '5.00', contactId });

    await createDeal();
    await heard(subscription, 1);
    await permit(restrict('DEALS', 'HIDDEN', ['amount']), closed('CONTACTS'));
    await createDeal();
    await heard(subscription, 2);
    await permit({
      ...restrict('DEALS', 'WRITE', ['amount']),
      read: 'OWNER',
      edit: 'OWNER',
      delete: 'OWNER',
    });
    await createDeal();
    await integration.create('DEALS', { amount: '6.00' });
    await heard(subscription, 3);
    await permit(grant('DEALS'), grant('CONTACTS'));
    await createDeal();
    await heard(subscription, 4);

    expect(subscription.results).toEqual([
      everything,
      redacted,
      shown({ amount: '6.00', contact: null }),
      everything,
    ]);
  });

  test('reach the heir of a deleted user', async () => {
    const [leaver, heir] = [await organization.member(), await organization.member()];
    const id = await leaver.create('PROJECTS');
    const subscription = await subscribe(heir);
    await admin.get(DELETE_USER, { id: leaver.id, transferTo: heir.id });
    expect(await allOf(subscription, heir)).toMatchObject([{ kind: 'CREATED', recordId: id }]);
  });

  test('carry a change to a record with the most assignees', async () => {
    const crowded = await Organization.create();
    const users = await runSql(
      `INSERT INTO users (organization_id, id, kind, first_name, last_name, email, language, role_id)
        SELECT organization_id, gen_random_uuid(), kind, first_name, last_name, n || email, language, role_id
        FROM users, generate_series(1, 100) n WHERE id = $1 RETURNING id`,
      [crowded.admin.id],
    );
    // Any change of roles makes the servers read the users again.
    await crowded.role();
    const subscription = await subscribe(crowded.admin);
    const id = await crowded.admin.create('DEALS', { assigneeIds: users.map((user) => user.id) });
    await crowded.admin.get(ARCHIVE, { id });
    expect(await allOf(subscription, crowded.admin)).toMatchObject([
      { kind: 'CREATED' },
      { kind: 'UPDATED' },
    ]);
  });

  test('stop for the subscription that ends, not for the others of its socket', async () => {
    const listener = await open(admin);
    const [ended, kept] = [await listener.subscribe(), await listener.subscribe()];
    const sent = [];
    listener.client.on('message', ({ type }) => sent.push(type));
    ended.stop();
    await listener.confirmed();

    await admin.create('DEALS');

    expect(await allOf(kept, admin)).toHaveLength(1);
    expect(sent.filter((type) => type === 'next')).toHaveLength(2);
  });
});

describe('a socket is closed, with or without a subscription,', () => {
  const person = () => organization.member();
  const program = () => integrate(admin, organization.builtIn.DEFAULT_USER);
  const change =
    (input) =>
    ({ id }) =>
      admin.get(UPDATE_USER, { id, input });

  async function delegated() {
    const roleId = await organization.role({ advancedPermissions: ['MANAGE_INTEGRATIONS'] });
    const issuer = await organization.member(roleId);
    return Object.assign(await integrate(issuer, roleId), { issuer });
  }

  test.each([
    ['its user signs out', person, (member) => member.get('mutation { logOut }')],
    ['its user is deactivated', person, change({ active: false })],
    ['its user gets a new password', person, change({ password: 'another long password' })],
    ['its user is deleted', person, ({ id }) => admin.get(DELETE_USER, { id })],
    ['its key is rotated', program, ({ id }) => admin.get(ROTATE_KEY, { id })],
    ['its key is revoked', program, ({ id }) => admin.get(REVOKE, { id })],
    ['its key is suspended', delegated, ({ issuer }) => change({ active: false })(issuer)],
  ])('when %s', async (_, create, end) => {
    const member = await create();
    const [idle, busy, bystander] = [await open(member), await open(member), await subscribe(admin)];
    await busy.subscribe();
    expect([idle.isClosed, busy.isClosed]).toEqual([false, false]);

    await end(member);

    expect([await idle.closed, await busy.closed]).toMatchObject([{ code: 4403 }, { code: 4403 }]);
    expect(await allOf(bystander, admin)).toEqual([]);
  });

  test('when its token expires', async () => {
    const member = await person();
    await runSql("UPDATE sessions SET expires_at = now() + interval '2 seconds' WHERE user_id = $1", [
      member.id,
    ]);
    expect(await (await open(member)).closed).toEqual({
      code: 4403,
      reason: 'The token has ended. Sign in again.',
    });
  });

  test.each(['', 'not-a-token'])('at once for the token "%s"', async (token) => {
    expect(await (await open({ token })).closed).toMatchObject({ code: 4403 });
  });
});
