import { createHash } from 'node:crypto';
import { closed, listNames, privately, read, restrict } from '../records/operations';
import { Client } from '../support/client';
import { DELETE_USER, Organization, PASSWORD, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { runSql } from '../support/postgres';
import {
  addWebhook,
  CREATE_INTEGRATION,
  CREATE_WEBHOOK,
  DELETE_WEBHOOK,
  integrate,
  INTEGRATIONS,
  listed,
  ME,
  REVOKE,
  ROTATE_KEY,
  UPDATE_INTEGRATION,
} from './operations';
import { startReceiver } from './receiver';

const MANAGING = { advancedPermissions: ['MANAGE_INTEGRATIONS'] };
const AUDIT =
  'query ($id: ID!) { auditLog(filter: { subjectId: $id }) { nodes { action actor { id } details } } }';

let organization, admin, roleId, receiver;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  roleId = await organization.role();
  receiver = await startReceiver();
});
afterAll(() => receiver.stop());

/** A manager of integrations, with one in the role below theirs. */
async function delegation() {
  const own = await organization.role(MANAGING);
  const below = await organization.role({ parentId: own });
  const manager = await organization.member(own);
  return { own, below, manager, integration: await integrate(manager, below) };
}

describe('a key', () => {
  test('acts as a user of its own, under its role', async () => {
    const permissions = [restrict('CONTACTS', 'HIDDEN', ['email']), privately('DEALS'), closed('CAMPAIGNS')];
    const integration = await integrate(admin, await organization.role({ permissions }));
    const contact = await admin.create('CONTACTS', { email: 'a@example.com', city: 'Łódź' });
    await admin.create('DEALS');
    const deal = await integration.create('DEALS', { name: 'Own' });

    expect(await read(integration, 'CONTACTS', contact, 'email city')).toEqual({ email: null, city: 'Łódź' });
    expect(await listNames(integration, 'DEALS')).toEqual(['Own']);
    expect(await integration.outcome('{ campaigns { totalCount } }')).toBe('FORBIDDEN');
    expect(await read(admin, 'DEALS', deal, 'createdBy { id kind }')).toEqual({
      createdBy: { id: integration.id, kind: 'INTEGRATION' },
    });
    expect((await admin.get('{ users { nodes { id } } }')).nodes).not.toContainEqual({ id: integration.id });
  });

  test('is kept only as its hash', async () => {
    const { id, token } = await integrate(admin, roleId);
    const rows = await runSql(
      `SELECT t::text AS row FROM integrations t WHERE id = $1
        UNION ALL SELECT t::text FROM users t WHERE id = $1
        UNION ALL SELECT t::text FROM audit_events t WHERE subject_id = $1`,
      [id],
    );
    const stored = JSON.stringify([rows, await admin.get(INTEGRATIONS)]);

    expect(rows).toHaveLength(3);
    expect(stored).toContain(createHash('sha256').update(token).digest('hex'));
    const secret = token.slice(-24);
    for (const form of [
      secret,
      ...['utf8', 'base64url'].map((as) => Buffer.from(secret, as).toString('hex')),
    ])
      expect(stored).not.toContain(form);
  });

  test('must be exact, and its use is noted', async () => {
    const integration = await integrate(admin, roleId);
    const { id, token } = integration;
    for (const wrong of [
      token.slice(0, -1) + (token.endsWith('A') ? 'B' : 'A'),
      token.replace('_key_', '_session_'),
    ])
      expect(await new Client(wrong).outcome(ME)).toBe('UNAUTHENTICATED');
    expect((await listed(admin, id)).lastUsedAt).toBeNull();

    expect(await integration.get(ME)).toEqual({ id });
    expect((await listed(admin, id)).lastUsedAt).toEqual(expect.any(String));
  });

  test('follows a change of role, ends when rotated or revoked, and all of that is audited', async () => {
    const old = await integrate(admin, roleId);
    const { id } = old;
    const blind = await organization.role({ name: 'Blind', permissions: [closed('DEALS')] });
    expect(await old.outcome('{ deals { totalCount } }')).toBe('OK');
    expect(await admin.get(UPDATE_INTEGRATION, { id, name: ' Shop ', roleId: blind })).toMatchObject({
      name: 'Shop',
      user: { role: { id: blind } },
    });
    expect(await old.outcome('{ deals { totalCount } }')).toBe('FORBIDDEN');

    const renewed = new Client((await admin.get(ROTATE_KEY, { id })).key);
    expect([await old.outcome(ME), await renewed.outcome(ME)]).toEqual(['UNAUTHENTICATED', 'OK']);

    await admin.get(REVOKE, { id });
    expect(await renewed.outcome(ME)).toBe('UNAUTHENTICATED');
    const { nodes } = await admin.get(AUDIT, { id });
    expect(nodes.toReversed()).toMatchObject(
      ['created', 'updated', 'key_rotated', 'revoked'].map((verb) => ({
        action: `integration.${verb}`,
        actor: { id: admin.id },
      })),
    );
    expect(nodes[2].details).toEqual({ name: 'Shop', role: 'Blind' });
  });
});

describe('an integration', () => {
  test('needs a name, and cannot be an administrator', async () => {
    const { id } = await integrate(admin, roleId);
    for (const wrong of [
      { roleId: organization.builtIn.ADMINISTRATOR },
      { name: ' ' },
      { name: 'a\u0000' },
    ]) {
      expect(await admin.outcome(CREATE_INTEGRATION, { name: 'Shop', roleId, ...wrong })).toBe(
        'BAD_USER_INPUT',
      );
      expect(await admin.outcome(UPDATE_INTEGRATION, { id, ...wrong })).toBe('BAD_USER_INPUT');
    }
  });

  test('cannot manage integrations, though its role may', async () => {
    const { own, manager } = await delegation();
    const integration = await integrate(manager, own);
    for (const call of [
      [INTEGRATIONS],
      [CREATE_INTEGRATION, { name: 'Shop', roleId: own }],
      [ROTATE_KEY, { id: integration.id }],
    ]) {
      expect([await integration.outcome(...call), await manager.outcome(...call)]).toEqual([
        'FORBIDDEN',
        'OK',
      ]);
    }
  });

  test('is out of reach of the user mutations, as a person is of its mutations', async () => {
    const integration = await integrate(admin, roleId);
    const { id } = integration;
    expect(await admin.outcome(UPDATE_USER, { id, input: { password: PASSWORD } })).toBe('NOT_FOUND');
    expect(await admin.outcome(DELETE_USER, { id })).toBe('NOT_FOUND');
    expect(await integration.outcome('mutation { updateMe(input: { firstName: "X" }) { id } }')).toBe(
      'NOT_FOUND',
    );
    expect(await integration.outcome('mutation { logOut }')).toBe('FORBIDDEN');
    expect(await admin.outcome(REVOKE, { id: admin.id })).toBe('NOT_FOUND');
    expect(await integration.outcome(ME)).toBe('OK');
  });

  test.each([true, false])(
    'once revoked leaves its records and frees its role (with an heir: %s)',
    async (hasHeir) => {
      const role = await organization.role();
      const integration = await integrate(admin, role);
      const { id } = integration;
      const record = await integration.create('DEALS', { assigneeIds: [id] });
      const webhook = await addWebhook(admin, integration, receiver.endpoint(), ['AGENDA']);
      const deleteRole = () => admin.outcome('mutation ($role: ID!) { deleteRole(id: $role) }', { role });
      expect(await deleteRole()).toBe('CONFLICT');

      const revoked = await admin.get(REVOKE, { id, transferTo: hasHeir ? admin.id : null });

      expect(revoked).toMatchObject({
        revokedAt: expect.any(String),
        suspended: false,
        webhooks: [],
        user: { active: false, role: null },
      });
      expect(await listed(admin, id)).toEqual(revoked);
      expect(await read(admin, 'DEALS', record, 'createdBy { firstName } assignees { id }')).toEqual({
        createdBy: { firstName: revoked.name },
        assignees: hasHeir ? [{ id: admin.id }] : [],
      });
      for (const mutation of [UPDATE_INTEGRATION, ROTATE_KEY, REVOKE])
        expect(await admin.outcome(mutation, { id })).toBe('NOT_FOUND');
      expect(await admin.outcome(DELETE_WEBHOOK, { id: webhook.id })).toBe('NOT_FOUND');
      expect(await deleteRole()).toBe('OK');
    },
  );
});

describe('a manager who is no administrator', () => {
  test('gives only their own role or one below it', async () => {
    const { own, below, manager, integration } = await delegation();
    for (const [role, code] of [
      [own, 'OK'],
      [below, 'OK'],
      [roleId, 'FORBIDDEN'],
      [organization.builtIn.ADMINISTRATOR, 'FORBIDDEN'],
    ]) {
      expect(await manager.outcome(CREATE_INTEGRATION, { name: 'Shop', roleId: role })).toBe(code);
      expect(await manager.outcome(UPDATE_INTEGRATION, { id: integration.id, roleId: role })).toBe(code);
    }
  });

  test('sees and changes only what they issued', async () => {
    const { own, manager, integration } = await delegation();
    const { id } = integration;
    const colleague = await organization.member(own);
    const { url } = receiver.endpoint();
    const webhook = await addWebhook(manager, integration, { url }, ['AGENDA']);

    expect(await colleague.get(INTEGRATIONS)).toEqual([]);
    expect(await manager.get(INTEGRATIONS)).toMatchObject([{ id, issuedBy: { id: manager.id } }]);
    expect(await manager.outcome(REVOKE, { id, transferTo: colleague.id })).toBe('FORBIDDEN');
    for (const call of [
      [UPDATE_INTEGRATION, { id, name: 'Mine' }],
      [ROTATE_KEY, { id }],
      [CREATE_WEBHOOK, { id, url, modules: ['AGENDA'] }],
      [DELETE_WEBHOOK, { id: webhook.id }],
      [REVOKE, { id, transferTo: manager.id }],
    ]) {
      expect([await colleague.outcome(...call), await manager.outcome(...call)]).toEqual(['FORBIDDEN', 'OK']);
    }
  });

  test('cannot get at the data of a role that has left their reach, but can revoke', async () => {
    const { own, below, manager, integration } = await delegation();
    const { id } = integration;
    await admin.get(UPDATE_ROLE, { id: below, input: { parentId: null } });

    for (const call of [
      [UPDATE_INTEGRATION, { id, roleId: own }],
      [ROTATE_KEY, { id }],
      [CREATE_WEBHOOK, { id, url: receiver.endpoint().url, modules: ['AGENDA'] }],
      [REVOKE, { id, transferTo: manager.id }],
    ]) {
      expect(await manager.outcome(...call)).toBe('FORBIDDEN');
    }
    expect(await manager.outcome(REVOKE, { id })).toBe('OK');
  });
});

describe('suspension', () => {
  const setActive = ({ id }, active) => admin.get(UPDATE_USER, { id, input: { active } });

  test.each(
    Object.entries({
      'is deactivated': ({ manager }) => setActive(manager, false),
      'is deleted': ({ manager }) => admin.get(DELETE_USER, { id: manager.id }),
      'moves to another role': async ({ manager }) =>
        admin.get(UPDATE_USER, { id: manager.id, input: { roleId: await organization.role(MANAGING) } }),
      'loses the permission': ({ own }) =>
        admin.get(UPDATE_ROLE, { id: own, input: { advancedPermissions: [] } }),
      'is no longer above its role': ({ below }) =>
        admin.get(UPDATE_ROLE, { id: below, input: { parentId: null } }),
    }),
  )('begins when the issuer %s, and ends when an administrator rotates the key', async (_, change) => {
    const setting = await delegation();
    const { integration } = setting;
    const { id } = integration;
    expect(await integration.outcome(ME)).toBe('OK');

    await change(setting);

    expect(await integration.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await listed(admin, id)).toMatchObject({ suspended: true, user: { active: false } });

    const { key, integration: taken } = await admin.get(ROTATE_KEY, { id });

    expect(taken).toMatchObject({ suspended: false, issuedBy: { id: admin.id }, user: { active: true } });
    expect([await integration.outcome(ME), await new Client(key).outcome(ME)]).toEqual([
      'UNAUTHENTICATED',
      'OK',
    ]);
  });

  test('ends with its cause', async () => {
    const { manager, integration } = await delegation();
    await setActive(manager, false);
    await setActive(manager, true);
    expect(await integration.outcome(ME)).toBe('OK');
  });
});
