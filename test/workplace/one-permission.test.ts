import {
  addWebhook,
  CREATE_INTEGRATION,
  CREATE_WEBHOOK,
  DELETE_WEBHOOK,
  integrate,
  INTEGRATIONS,
  REVOKE,
  ROTATE_KEY,
  UPDATE_INTEGRATION,
} from '../integrations/operations';
import { startReceiver } from '../integrations/receiver';
import {
  CREATE_ROLE,
  CREATE_USER,
  DELETE_USER,
  Organization,
  PASSWORD,
  unique,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import {
  CREATE_CLAUSE,
  CREATE_FIELD,
  CREATE_POSITION,
  CREATE_STATUS,
  DELETE_CLAUSE,
  DELETE_FIELD,
  DELETE_POSITION,
  DELETE_STATUS,
  make,
  RENAME_POSITION,
  RENAME_STATUS,
  UPDATE_CLAUSE,
  UPDATE_EMAIL,
  UPDATE_ORGANIZATION,
  UPDATE_SALES,
} from './operations';

let organization, admin, holder, roleId, childId, receiver;

const named = () => ({ module: 'DEALS', name: unique('name') });
const newField = () => ({ module: 'DEALS', key: unique('key').replaceAll('-', '') });
const newUser = () => ({
  input: {
    firstName: 'New',
    lastName: 'User',
    email: `${unique('user')}@example.com`,
    password: PASSWORD,
    roleId: childId,
  },
});

async function lifecycle(create, rename, remove) {
  const id = await make(admin, create, named());
  return [
    [create, named()],
    [rename, { id, ...named() }],
    [remove, { id }],
  ];
}

/** Each feature's mutations with valid input, so that only the permission can refuse them. */
const FEATURES = {
  CONFIGURE_DICTIONARIES: async () => [
    ...(await lifecycle(CREATE_STATUS, RENAME_STATUS, DELETE_STATUS)),
    ...(await lifecycle(CREATE_POSITION, RENAME_POSITION, DELETE_POSITION)),
    [CREATE_FIELD, newField()],
  ],
  CONFIGURE_CLAUSES: () => lifecycle(CREATE_CLAUSE, UPDATE_CLAUSE, DELETE_CLAUSE),
  CONFIGURE_SALES: () => [[UPDATE_SALES, { input: { currency: 'PLN' } }]],
  CONFIGURE_EMAIL: () => [[UPDATE_EMAIL, { input: { footer: 'Regards' } }]],
  CONFIGURE_ORGANIZATION: () => [[UPDATE_ORGANIZATION, { input: { name: 'Renamed' } }]],
  MANAGE_SUBORDINATE_USERS: async () => {
    const id = await make(admin, CREATE_USER, newUser());
    return [
      [CREATE_USER, newUser()],
      [UPDATE_USER, { id, input: { lastName: 'Changed' } }],
      [DELETE_USER, { id }],
    ];
  },
  MANAGE_INTEGRATIONS: async () => {
    await hold(['MANAGE_INTEGRATIONS']);
    const { id } = await integrate(holder, childId);
    const { url } = receiver.endpoint();
    return [
      [INTEGRATIONS],
      [CREATE_INTEGRATION, { name: 'New', roleId: childId }],
      [UPDATE_INTEGRATION, { id, name: 'Changed' }],
      [ROTATE_KEY, { id }],
      [CREATE_WEBHOOK, { id, url, modules: ['DEALS'] }],
      [DELETE_WEBHOOK, { id: (await addWebhook(holder, { id }, { url })).id }],
      [REVOKE, { id }],
    ];
  },
};
const PERMISSIONS = Object.keys(FEATURES);

const forAdministrators = async () => [
  [DELETE_FIELD, { id: await make(admin, CREATE_FIELD, newField()) }],
  [CREATE_ROLE, { input: { name: unique('role') } }],
  [UPDATE_ROLE, { id: childId, input: { description: 'Changed' } }],
];

async function expectAll(member, calls, code) {
  for (const [mutation, variables] of calls) {
    expect({ mutation, code: await member.outcome(mutation, variables) }).toEqual({ mutation, code });
  }
}

const hold = (advancedPermissions) => admin.get(UPDATE_ROLE, { id: roleId, input: { advancedPermissions } });

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  roleId = await organization.role();
  childId = await organization.role({ parentId: roleId });
  holder = await organization.member(roleId);
  receiver = await startReceiver();
});
afterAll(() => receiver.stop());

test.each(PERMISSIONS)(
  '%s alone allows its own feature, and no other permission does',
  async (permission) => {
    const calls = await FEATURES[permission]();
    for (const held of [[], ...PERMISSIONS.filter((other) => other !== permission).map((other) => [other])]) {
      await hold(held);
      await expectAll(holder, calls, 'FORBIDDEN');
    }
    await hold([permission]);
    await expectAll(holder, calls, 'OK');
  },
);

test('all of them together do not allow what is kept for administrators', async () => {
  const calls = await forAdministrators();
  await hold(PERMISSIONS);
  await expectAll(holder, calls, 'FORBIDDEN');
  await expectAll(admin, calls, 'OK');
});
