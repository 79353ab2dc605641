import { Client } from '../support/client';
import { LOG_IN, Organization, SIGN_UP, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { startServer } from '../support/process';
import { anonymous, credentials, LOG_OUT, ME, NEW_PASSWORD, signUpInput } from './operations';

const CONTACTS = '{ contacts { totalCount } }';
const CLOSED = [{ module: 'CONTACTS', access: 'NONE' }];

let organization, admin;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

describe('a later mutation of the same request', () => {
  const refusals = ({ errors = [] }) => errors.map((error) => [error.path[0], error.extensions.code]);
  const newAdministrator = () => organization.member(organization.builtIn.ADMINISTRATOR);

  test('runs with the role that an earlier one gave', async () => {
    const actor = await newAdministrator();
    const roleId = await organization.role({ permissions: CLOSED });

    const response = await actor.request(
      `mutation ($id: ID!, $roleId: ID!) {
        roleBefore: createRole(input: { name: "Before" }) { id }
        contactBefore: createContact(input: { name: "Before" }) { id }
        demotion: updateUser(id: $id, input: { roleId: $roleId }) { role { id } }
        roleAfter: createRole(input: { name: "After" }) { id }
        contactAfter: createContact(input: { name: "After" }) { id }
        dealAfter: createDeal(input: { name: "After" }) { id }
      }`,
      { id: actor.id, roleId },
    );

    expect(refusals(response)).toEqual([
      ['roleAfter', 'FORBIDDEN'],
      ['contactAfter', 'FORBIDDEN'],
    ]);
    expect(response.data.demotion).toEqual({ role: { id: roleId } });
  });

  test.each([
    ['signing out', () => 'logOut'],
    ['deactivating oneself', (id) => `updateUser(id: "${id}", input: { active: false }) { id }`],
    ['deleting oneself', (id) => `deleteUser(id: "${id}")`],
  ])('is refused after %s', async (_, leave) => {
    const actor = await newAdministrator();

    const response = await actor.request(`mutation {
      before: updateMe(input: { firstName: "Before" }) { id }
      leave: ${leave(actor.id)}
      after: updateMe(input: { firstName: "After" }) { id }
    }`);

    expect(refusals(response)).toEqual([['after', 'UNAUTHENTICATED']]);
  });

  test('shows what an earlier one wrote', async () => {
    const roleId = await organization.role({ name: 'Old name' });
    const { id } = await organization.member(roleId);

    const { data } = await admin.request(
      `mutation ($id: ID!, $roleId: ID!) {
        before: updateUser(id: $id, input: {}) { role { name } }
        updateRole(id: $roleId, input: { name: "New name" }) { id }
        after: updateUser(id: $id, input: {}) { role { name } }
      }`,
      { id, roleId },
    );

    expect([data.before.role.name, data.after.role.name]).toEqual(['Old name', 'New name']);
  });

  test('runs although an earlier one was refused', async () => {
    const response = await admin.request(`mutation {
      refused: createRole(input: { name: "Manager" }) { name }
      accepted: createRole(input: { name: "Second try" }) { name }
    }`);

    expect(refusals(response)).toEqual([['refused', 'CONFLICT']]);
    expect(response.data).toEqual({ refused: null, accepted: { name: 'Second try' } });
  });
});

describe('a second server process', () => {
  let server;

  beforeAll(async () => {
    server = await startServer({ DATABASE_URL: process.env.TEST_DATABASE_URL, AMBIT_SIGNUP: 'closed' });
  });

  afterAll(() => server.stop());

  const changeUser = (member, input) => admin.get(UPDATE_USER, { id: member.id, input });

  test.each([
    [
      'a lowered role',
      (_, id) => admin.get(UPDATE_ROLE, { id, input: { permissions: CLOSED } }),
      'FORBIDDEN',
    ],
    [
      'a change of role',
      async (member) => changeUser(member, { roleId: await organization.role({ permissions: CLOSED }) }),
      'FORBIDDEN',
    ],
    ['a new password', (member) => changeUser(member, { password: NEW_PASSWORD }), 'UNAUTHENTICATED'],
    ['a deactivation', (member) => changeUser(member, { active: false }), 'UNAUTHENTICATED'],
    ['a sign-out', (member) => member.get(LOG_OUT), 'UNAUTHENTICATED'],
  ])('honours %s on its next request', async (_, change, refusal) => {
    const roleId = await organization.role();
    const member = await organization.member(roleId);
    const onBoth = () =>
      Promise.all([new Client(member.token, server.url), member].map((client) => client.outcome(CONTACTS)));
    expect(await onBoth()).toEqual(['OK', 'OK']);

    await change(member, roleId);

    expect(await onBoth()).toEqual([refusal, refusal]);
  });

  test('follows a subordinate who leaves the team', async () => {
    const parentId = await organization.role();
    const superior = new Client((await organization.member(parentId)).token, server.url);
    const subordinate = await organization.member(await organization.role({ parentId }));
    await subordinate.create('PROJECTS');
    expect(await superior.get('{ projects { totalCount } }')).toEqual({ totalCount: 1 });

    await changeUser(subordinate, { roleId: organization.builtIn.DEFAULT_USER });

    expect(await superior.get('{ projects { totalCount } }')).toEqual({ totalCount: 0 });
  });

  test('shares the count of failed sign-ins', async () => {
    const { email } = await organization.member();
    for (let attempt = 0; attempt < 10; attempt++) {
      await anonymous.error(LOG_IN, credentials(organization, email, NEW_PASSWORD));
    }

    expect(await new Client(undefined, server.url).outcome(LOG_IN, credentials(organization, email))).toBe(
      'RATE_LIMITED',
    );
  });

  test('with sign-up closed refuses founders but lets members in', async () => {
    const visitor = new Client(undefined, server.url);

    expect(await visitor.outcome(SIGN_UP, { input: signUpInput() })).toBe('FORBIDDEN');

    const { token } = await visitor.get(LOG_IN, credentials(organization, admin.email));
    expect(await new Client(token).get(ME)).toEqual({ id: admin.id });
  });
});
