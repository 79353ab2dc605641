import {
  ARCHIVE,
  ASSIGN,
  closed,
  grant,
  privately,
  readOnly,
  sorted,
  UNKNOWN_ID,
  walkPages,
} from '../records/operations';
import { MODULES } from '../support/modules';
import { Organization, UPDATE_ROLE, UPDATE_USER } from '../support/organization';
import { AUDIT, decisionOn, EXPLAIN, EXPORT, IMPORT, PREVIEW, RIGHTS, viewingAs, WHO } from './operations';
import { follow, waysIn } from './remedies';

let organization, admin, people, roles;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  const lead = await organization.role({ name: 'Lead', permissions: [grant('PROJECTS')] });
  const role = (name, permission, parentId) =>
    organization.role({ name, parentId, permissions: [permission] });
  roles = {
    lead,
    crew: await role('Crew', privately('PROJECTS'), lead),
    viewer: await role('Viewer', readOnly('PROJECTS')),
    outsider: await role('Outsider', closed('PROJECTS')),
  };
  const cast = {
    Ada: 'lead',
    Ben: 'lead',
    Cy: 'crew',
    Di: 'crew',
    Eve: 'viewer',
    Fay: 'outsider',
    Gus: 'lead',
  };
  people = { admin };
  for (const [firstName, role] of Object.entries(cast))
    people[firstName] = await organization.member(roles[role], { firstName, lastName: 'Doe' });
  await admin.get(UPDATE_USER, { id: people.Gus.id, input: { active: false } });
});

async function project(creator, assignees = []) {
  const id = await people[creator].create('PROJECTS');
  await admin.get(ASSIGN, { id, add: assignees.map((name) => people[name].id) });
  return id;
}

describe('reasons', () => {
  // Each record also fits the reasons that come later, so the table shows their order too.
  test.each([
    ['ADMINISTRATOR', 'admin', 'DELETE', 'admin', ['admin'], true, null],
    ['CREATOR', 'Ada', 'DELETE', 'Ada', ['Ada', 'Cy', 'Ben'], true, 'Ada'],
    ['ASSIGNEE', 'Ada', 'EDIT', 'Ben', ['Cy', 'Ada'], true, 'Ada'],
    ['SUBORDINATE', 'Ada', 'EDIT', 'Ben', ['Cy'], true, 'Cy'],
    ['SAME_ROLE', 'Ada', 'READ', 'admin', ['Ben'], true, 'Ben'],
    ['ORGANIZATION', 'Ada', 'READ', 'admin', ['Eve'], true, null],
    ['INACTIVE', 'Gus', 'READ', 'Ada', [], false, null],
    ['MODULE_CLOSED', 'Fay', 'EDIT', 'Ada', ['Fay'], false, null],
    ['RIGHT_NOT_GRANTED', 'Eve', 'EDIT', 'Ada', ['Eve'], false, null],
    ['NOT_CREATOR', 'Cy', 'DELETE', 'Ada', ['Cy'], false, null],
    ['OUT_OF_REACH', 'Cy', 'DELETE', 'Di', ['Ada'], false, null],
  ])('%s', async (reason, user, right, creator, assignees, allowed, via) => {
    const id = await project(creator, assignees);
    const ask = () => decisionOn(admin, id, people[user].id, right);
    const speak = (language) => admin.get(UPDATE_USER, { id: admin.id, input: { language } });

    const english = await ask();
    await speak('pl');
    const polish = await ask().finally(() => speak('en'));

    expect(english).toMatchObject({ reason, allowed, via: via && { id: people[via].id } });
    expect(polish).toEqual({ ...english, message: expect.any(String) });
    const name = user === 'admin' ? 'First Founder' : `${user} Doe`;
    expect(english.message).toMatch(
      allowed
        ? new RegExp(`^${name} can ${right.toLowerCase()} this record because [^.;]+\\.$`)
        : new RegExp(
            `^${name} cannot ${right.toLowerCase()} this record because [^.;]+; to allow it, [^.]+\\.$`,
          ),
    );
    expect(polish.message).toMatch(
      allowed
        ? new RegExp(`^${name} może \\S+ ten rekord, ponieważ [^.;]+\\.$`)
        : new RegExp(`^${name} nie może \\S+ tego rekordu, ponieważ [^.;]+; aby na to pozwolić, [^.]+\\.$`),
    );
    for (const { message } of [english, polish]) {
      expect(message).not.toMatch(/undefined|null/);
      if (via) expect(message).toContain(`${via} Doe`);
    }
  });

  test('INACTIVE comes before a closed module', async () => {
    const id = await project('Ada');
    const user = await organization.member(roles.outsider);
    await admin.get(UPDATE_USER, { id: user.id, input: { active: false } });
    const decisions = await admin.get(EXPLAIN, { recordId: id, userId: user.id });
    expect(decisions.map(({ right, reason }) => [right, reason])).toEqual(
      RIGHTS.map((right) => [right, 'INACTIVE']),
    );
  });

  test("the message is in the caller's language, whatever the explained user speaks", async () => {
    const id = await project('Ada');
    const pole = await organization.member(roles.viewer, {
      firstName: 'Ola',
      lastName: 'Lis',
      language: 'pl',
    });
    expect((await decisionOn(pole, id, undefined, 'READ')).message).toBe(
      'Ola Lis może odczytać ten rekord, ponieważ rola „Viewer” ma uprawnienie Odczyt: Organizacja.',
    );
    expect((await decisionOn(admin, id, pole.id, 'READ')).message).toBe(
      'Ola Lis can read this record because the role "Viewer" has Read: Organization.',
    );
  });
});

describe('the remedy that a denial names', () => {
  let roleId, user, peer;
  beforeAll(async () => {
    roleId = await organization.role({ permissions: [grant('PROJECTS')] });
    [user, peer] = [await organization.member(roleId), await organization.member(roleId)];
  });

  const setRole = (permission, parentId = null) =>
    admin.get(UPDATE_ROLE, { id: roleId, input: { parentId, permissions: [permission] } });
  const ATTEMPTS = {
    READ: async (id) =>
      (await user.get('query ($id: ID!) { record(id: $id) { id } }', { id })) ? 'OK' : 'NOT_FOUND',
    EDIT: (id) => user.outcome(MODULES.PROJECTS.update, { id, input: { name: 'Edited' } }),
    DELETE: (id) => user.outcome(ARCHIVE, { id }),
  };
  const PRIVATE = privately('PROJECTS', { archiveAssigned: false });

  test.each([
    ['READ', 'user', closed('PROJECTS'), 'give the role Public access with Read: Owner'],
    ['DELETE', 'peer', closed('PROJECTS'), 'give the role Public access with Delete: Role'],
    ['EDIT', 'user', readOnly('PROJECTS'), 'give the role Edit: Owner'],
    ['DELETE', 'user', PRIVATE, 'let the role archive assigned records (archiveAssigned)'],
    ['DELETE', 'peer', PRIVATE, 'give the role Public access with Delete: Role'],
    ['READ', 'peer', PRIVATE, 'assign them to it or give the role Public access with Read: Role'],
    [
      'EDIT',
      'nobody',
      grant('PROJECTS', { edit: 'ROLE' }),
      'assign them to it or give the role Edit: Organization',
    ],
  ])('grants %s on a record assigned to %s (%#)', async (right, assignee, permission, advice) => {
    for (const [index] of advice.split(' or ').entries()) {
      await setRole(permission);
      const assigneeIds = { user: [user.id], peer: [peer.id], nobody: [] }[assignee];
      const recordId = await admin.create('PROJECTS', { assigneeIds });
      const { message } = await decisionOn(admin, recordId, user.id, right);
      expect(message).toContain(`; to allow it, ${advice}.`);
      expect(await ATTEMPTS[right](recordId)).not.toBe('OK');

      const [step] = waysIn(message)[index];
      expect(await follow(admin, step, { recordId, module: 'PROJECTS', userId: user.id, roleId })).toBe('OK');
      expect(await ATTEMPTS[right](recordId)).toBe('OK');
    }
  });

  test('says so when the parent role stands in the way', async () => {
    await setRole(readOnly('PROJECTS'));
    const parentId = await organization.role({ permissions: [readOnly('PROJECTS')] });
    await setRole(readOnly('PROJECTS'), parentId);
    const target = { recordId: await admin.create('PROJECTS'), module: 'PROJECTS', userId: user.id, roleId };
    const [[step]] = waysIn((await decisionOn(admin, target.recordId, user.id, 'EDIT')).message);
    expect(step).toBe('give the role Edit: Organization (its parent role must allow that too)');

    expect(await follow(admin, step, target)).toBe('ROLE_EXCEEDS_PARENT');
    expect(await follow(admin, step, { ...target, roleId: parentId })).toBe('OK');
    expect(await follow(admin, step, target)).toBe('OK');
    expect(await ATTEMPTS.EDIT(target.recordId)).toBe('OK');
  });

  test("tells the user nothing of the parent role's permissions", async () => {
    await setRole(readOnly('PROJECTS'));
    const parentId = await organization.role({ permissions: [readOnly('PROJECTS')] });
    await setRole(readOnly('PROJECTS'), parentId);
    const recordId = await admin.create('PROJECTS');
    const told = async () => [
      await user.get(EXPLAIN, { recordId }),
      await viewingAs(admin, user.id).get(EXPLAIN, { recordId }),
    ];
    const underNarrowParent = await told();
    expect((await decisionOn(admin, recordId, user.id, 'EDIT')).message).toContain('parent');

    await admin.get(UPDATE_ROLE, { id: parentId, input: { permissions: [grant('PROJECTS')] } });
    expect((await decisionOn(admin, recordId, user.id, 'EDIT')).message).not.toContain('parent');
    expect(await told()).toEqual(underNarrowParent);
  });

  test('has two steps for an inactive user who also lacks the right', async () => {
    await setRole(closed('PROJECTS'));
    await admin.get(UPDATE_USER, { id: peer.id, input: { active: false } });
    const target = { recordId: await admin.create('PROJECTS'), module: 'PROJECTS', userId: peer.id, roleId };
    const ask = () => decisionOn(admin, target.recordId, peer.id, 'READ');
    const [steps] = waysIn((await ask()).message);
    expect(steps).toEqual(['activate the account', 'give the role Public access with Read: Organization']);
    for (const step of steps) {
      expect((await ask()).allowed).toBe(false);
      expect(await follow(admin, step, target)).toBe('OK');
    }
    expect((await ask()).allowed).toBe(true);
  });
});

test('whoCanAccess pages through the active users who hold the right, with their explanations', async () => {
  const recordId = await project('Cy', ['Di', 'Eve']);
  const holders = async (right) => {
    const nodes = await walkPages(admin, WHO, { recordId, right }, 2);
    for (const { user, decision } of nodes)
      expect(decision).toEqual(await decisionOn(admin, recordId, user.id, right));
    return sorted(nodes.map(({ user }) => user.id));
  };
  const ids = (...names) => sorted(names.map((name) => people[name].id));
  await admin.get(UPDATE_ROLE, {
    id: roles.crew,
    input: { permissions: [privately('PROJECTS', { archiveAssigned: true })] },
  });
  expect(await holders('DELETE')).toEqual(ids('admin', 'Ada', 'Ben', 'Cy', 'Di'));
  await admin.get(UPDATE_ROLE, {
    id: roles.crew,
    input: { permissions: [privately('PROJECTS', { archiveAssigned: false })] },
  });
  expect(await holders('DELETE')).toEqual(ids('admin', 'Ada', 'Ben', 'Cy'));
});

describe('who may ask', () => {
  test('anyone asks about themselves, on a record that they can read', async () => {
    const [own, other] = [await project('Cy'), await project('Di')];
    const { Cy } = people;
    expect(await Cy.get(EXPLAIN, { recordId: own })).toEqual(
      await admin.get(EXPLAIN, { recordId: own, userId: Cy.id }),
    );
    expect(await Cy.outcome(EXPLAIN, { recordId: own, userId: Cy.id })).toBe('OK');
    const unreadable = await Cy.error(EXPLAIN, { recordId: other });
    expect(unreadable.extensions.code).toBe('NOT_FOUND');
    expect(unreadable).toEqual(await Cy.error(EXPLAIN, { recordId: UNKNOWN_ID }));
  });

  test('an administrator gets NOT_FOUND for an unknown user or record', async () => {
    const recordId = await project('Ada');
    expect(await admin.outcome(EXPLAIN, { recordId, userId: UNKNOWN_ID })).toBe('NOT_FOUND');
    expect(await admin.outcome(WHO, { recordId: UNKNOWN_ID, right: 'READ' })).toBe('NOT_FOUND');
  });

  test.each([
    ['explainAccess about a subordinate', EXPLAIN],
    ['whoCanAccess', WHO],
    ['previewRoleChange', PREVIEW],
    ['auditLog', AUDIT],
    ['exportRoles', EXPORT],
    ['importRoles, even as a dry run,', IMPORT],
  ])('%s is for administrators', async (_name, operation) => {
    const variables = {
      ...{ recordId: await project('Ada'), userId: people.Cy.id, right: 'READ' },
      ...{ id: roles.crew, input: {}, document: 'roles: []', dryRun: true },
    };
    expect(await people.Ada.outcome(operation, variables)).toBe('FORBIDDEN');
    expect(await admin.outcome(operation, variables)).toBe('OK');
  });
});
