import { Client } from '../support/client';
import {
  CREATE_USER,
  Organization,
  PASSWORD,
  unique,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';

const CREATE_INTEGRATION =
  'mutation ($roleId: ID!) { createIntegration(name: "Tool", roleId: $roleId) { key integration { id } } }';

let organization, manager, junior;
beforeAll(async () => {
  organization = await Organization.create();
  const role = await organization.role({
    permissions: [
      { module: 'DEALS', access: 'NONE' },
      { module: 'OFFERS', access: 'NONE' },
      { module: 'CONTACTS', create: false, fields: [{ field: 'phone', access: 'HIDDEN' }] },
    ],
  });
  junior = await organization.member(await organization.role({ parentId: role }));
  await organization.admin.get(UPDATE_ROLE, {
    id: role,
    input: { advancedPermissions: ['MANAGE_SUBORDINATE_USERS', 'MANAGE_INTEGRATIONS', 'CONFIGURE_EMAIL'] },
  });
  manager = await organization.member(role);
});

const allowed = async (caller, query, variables) => (await caller.outcome(query, variables)) === 'OK';

test('each capability agrees with a request that needs it', async () => {
  const requests = {
    administer: '{ auditLog { totalCount } }',
    manageIntegrations: '{ integrations { id } }',
    readSales: '{ salesSettings { currency } }',
    configureSales: 'mutation { updateSalesSettings(input: { currency: "EUR" }) { currency } }',
    configureEmail: 'mutation { updateEmailSettings(input: { footer: "Bye" }) { footer } }',
    configureOrganization: 'mutation { updateOrganization(input: { name: "Same" }) { id } }',
    configureDictionaries: `mutation { createDictionaryEntry(dictionary: POSITION, name: "Clerk") { id } }`,
    configureClauses: 'mutation { createClause(input: { name: "News", text: "Yes" }) { id } }',
  };
  for (const caller of [organization.admin, manager, junior]) {
    const actual = {};
    for (const [name, query] of Object.entries(requests)) actual[name] = await allowed(caller, query);
    expect(await caller.get(`{ capabilities { ${Object.keys(requests).join(' ')} } }`)).toEqual(actual);
  }
});

test('only open modules are described, with the access to each field', async () => {
  await organization.admin.get(
    'mutation { createCustomField(input: { module: CONTACTS, key: "vip", label: "VIP", type: BOOLEAN }) { id } }',
  );
  const { modules } = await manager.get(
    '{ capabilities { modules { module create fields { name inputName customLabel type access } } } }',
  );
  const contacts = modules.find(({ module }) => module === 'CONTACTS');

  expect(modules.map(({ module }) => module)).toEqual([
    'AGENDA',
    'CONTACTS',
    'CAMPAIGNS',
    'PROJECTS',
    'HR_PROFILES',
  ]);
  expect(contacts.create).toBe(false);
  expect(contacts.fields).toEqual(
    expect.arrayContaining([
      { name: 'phone', inputName: 'phone', customLabel: null, type: 'TEXT', access: 'HIDDEN' },
      { name: 'status', inputName: 'statusId', customLabel: null, type: 'STATUS', access: 'WRITE' },
      { name: 'custom.vip', inputName: 'vip', customLabel: 'VIP', type: 'BOOLEAN', access: 'WRITE' },
    ]),
  );
});

test('the flags on roles and users agree with the mutations', async () => {
  for (const caller of [organization.admin, manager, junior]) {
    for (const { id: roleId, ...flags } of await caller.get(
      '{ roles { id assignableToUser assignableToIntegration editable } }',
    )) {
      const input = {
        firstName: 'New',
        lastName: 'Zed',
        email: `${unique('user')}@example.com`,
        password: PASSWORD,
        roleId,
      };
      expect(flags).toEqual({
        assignableToUser: await allowed(caller, CREATE_USER, { input }),
        assignableToIntegration: await allowed(caller, CREATE_INTEGRATION, { roleId }),
        editable: await allowed(caller, UPDATE_ROLE, { id: roleId, input: {} }),
      });
    }
    for (const { id } of [organization.admin, manager, junior]) {
      const query = `{ user(id: "${id}") { hourlyRate permissions { manage changeCredentials seeRate viewAs } } }`;
      const { data, extensions } = await caller.request(query);
      expect(data.user.permissions).toEqual({
        manage: await allowed(caller, UPDATE_USER, { id, input: { firstName: 'Same' } }),
        changeCredentials: await allowed(caller, UPDATE_USER, {
          id,
          input: { email: `${unique('user')}@example.com` },
        }),
        seeRate: extensions === undefined,
        viewAs: await allowed(new Client(caller.token, caller.url, { 'ambit-view-as': id }), '{ me { id } }'),
      });
    }
  }
});

test('a webhook is found by id only by those who can list its integration', async () => {
  const { integration } = await organization.admin.get(CREATE_INTEGRATION, {
    roleId: organization.builtIn.DEFAULT_USER,
  });
  const { webhook } = await organization.admin.get(
    `mutation { createWebhook(integrationId: "${integration.id}", url: "http://127.0.0.1:1/", modules: [AGENDA]) { webhook { id } } }`,
  );
  const query = `{ webhook(id: "${webhook.id}") { id } }`;

  expect(await organization.admin.get(query)).toEqual(webhook);
  expect(await manager.get(query)).toBeNull();
  expect(await junior.outcome(query)).toBe('FORBIDDEN');
});

test("a role's users are its listed people and its integrations", async () => {
  const roleId = await organization.role();
  await organization.member(roleId);
  await organization.admin.get(CREATE_INTEGRATION, { roleId });
  await organization.admin.get(CREATE_INTEGRATION, { roleId });

  expect(await junior.get('{ roles { id userCount integrationCount } }')).toContainEqual({
    id: roleId,
    userCount: 3,
    integrationCount: 2,
  });
  expect(await junior.get(`{ users(filter: { roleId: "${roleId}" }) { totalCount } }`)).toEqual({
    totalCount: 1,
  });
});
