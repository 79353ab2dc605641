import fc from 'fast-check';
import { UPDATE_ME, userInput } from '../identity/operations';
import { compareExecutors } from '../support/executors';
import {
  CREATE_USER,
  DELETE_USER,
  Organization,
  PASSWORD,
  unique,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import { isBelow } from './reference';
import { choice, exactly, pick } from './world';

compareExecutors();

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const WORLDS = Number(process.env.PROPERTY_WORLDS ?? 3);

const KINDS = ['create', 'move', 'rate', 'toggle', 'email', 'password', 'delete', 'transfer', 'updateMe'];

// A blind choice is nearly always refused, so most are made among what the actor may name.
const aim = fc.record({ chosen: choice, within: fc.constantFrom(true, true, false) });
const plans = fc.record({
  parents: exactly(5, choice),
  steps: exactly(
    60,
    fc.record({
      kind: fc.constantFrom(...KINDS, 'create', 'move', 'move', 'transfer'),
      actor: choice,
      target: aim,
      role: aim,
      heir: aim,
    }),
  ),
});

const mirrorOf = (id, role) => ({ id, role, firstName: 'Test', hourlyRate: null, active: true });

/** A random tree with a user in each role. The actors are in two nested managing roles and one that manages nobody. */
async function buildWorld(parents) {
  const organization = await Organization.create();
  const { admin } = organization;
  const roles = [{ id: organization.builtIn.ADMINISTRATOR, parent: null }];
  const addRole = async (parent) => {
    roles.push({ id: await organization.role({ parentId: parent?.id }), parent });
    return roles.at(-1);
  };
  const top = await addRole(pick([null, roles[0]], parents[0]));
  const middle = await addRole(top);
  const bottom = await addRole(middle);
  for (const chosen of parents.slice(1)) await addRole(pick([null, ...roles], chosen));
  for (const role of [top, middle]) {
    role.manages = true;
    await admin.get(UPDATE_ROLE, {
      id: role.id,
      input: { advancedPermissions: ['MANAGE_SUBORDINATE_USERS'] },
    });
  }

  const users = [{ ...mirrorOf(admin.id, roles[0]), firstName: 'First', email: admin.email }];
  for (const role of [...roles, ...roles]) {
    const input = userInput(organization, { roleId: role.id, password: undefined });
    users.push({ ...mirrorOf((await admin.get(CREATE_USER, { input })).id, role), email: input.email });
  }
  const actors = await Promise.all(
    [top, middle, bottom].map(async (role) => {
      const client = await organization.member(role.id);
      return { ...mirrorOf(client.id, role), email: client.email, client };
    }),
  );
  return { organization, roles, users: [...users, ...actors], actors };
}

/** The step's `request`, whether the model `allows` it to a manager, and its `effect` on the mirror. */
function describeStep(world, actor, step, number) {
  const manages = (role) => isBelow(role, actor.role);
  const aimAt = (items, isWithin, { chosen, within }) =>
    pick(within && items.some(isWithin) ? items.filter(isWithin) : items, chosen);
  const mayInherit = (user) => user === actor || manages(user.role);

  const role = aimAt(world.roles, manages, step.role);
  const target = aimAt(world.users, (user) => manages(user.role), step.target);
  const heir = aimAt(
    world.users.filter((user) => user.active && user !== target),
    mayInherit,
    step.heir,
  );

  const update = (input, allows, changes = input) => ({
    request: [UPDATE_USER, { id: target.id, input }],
    allows: allows && manages(target.role),
    effect: () => Object.assign(target, changes),
  });
  const remove = (transferTo, allows) => ({
    request: [DELETE_USER, { id: target.id, transferTo }],
    allows: allows && manages(target.role),
    effect() {
      target.signedOut = true;
      world.users.splice(world.users.indexOf(target), 1);
    },
  });
  const input = userInput(world.organization, { roleId: role.id, password: undefined });
  const name = { firstName: `Name ${number}` };
  return {
    create: {
      request: [CREATE_USER, { input }],
      allows: manages(role),
      effect: ({ createUser }) => world.users.push({ ...mirrorOf(createUser.id, role), email: input.email }),
    },
    move: update({ roleId: role.id }, manages(role), { role }),
    rate: update({ hourlyRate: `${number}.50` }, true),
    toggle: update({ active: !target.active }, true, { active: !target.active, signedOut: true }),
    email: update({ email: `${unique('new')}@example.com` }, false),
    password: update({ password: PASSWORD }, false),
    delete: remove(undefined, true),
    transfer: remove(heir.id, mayInherit(heir)),
    updateMe: {
      request: [UPDATE_ME, { input: name }],
      forEveryone: true,
      effect: () => Object.assign(actor, name),
    },
  }[step.kind];
}

function expectedOutcome(actor, { allows, forEveryone }) {
  if (actor.signedOut) return 'UNAUTHENTICATED';
  return forEveryone || (actor.role.manages && allows) ? 'OK' : 'FORBIDDEN';
}

const byId = (users) =>
  Object.fromEntries(
    users.map(({ id, firstName, email, hourlyRate, active, role }) => [
      id,
      { firstName, email, hourlyRate, active, roleId: role.id },
    ]),
  );

test('a non-administrator changes exactly the users of lower roles, and only into lower roles', async () => {
  const seen = new Set();

  await fc.assert(
    fc.asyncProperty(plans, async ({ parents, steps }) => {
      const world = await buildWorld(parents);
      const [top, middle, bottom] = world.actors;
      for (const [number, step] of steps.entries()) {
        const actor = pick([top, top, middle, middle, bottom], step.actor);
        const described = describeStep(world, actor, step, number);
        const outcome = expectedOutcome(actor, described);

        const { data, errors } = await actor.client.request(...described.request);

        const label = `step ${number}, ${step.kind}`;
        expect([label, errors?.[0].extensions.code ?? 'OK']).toEqual([label, outcome]);
        seen.add(actor.role.manages ? `${step.kind} ${outcome}` : `no permission ${outcome}`);
        if (outcome === 'OK') described.effect(data);
        // The mirror takes only allowed changes, so any other change shows here.
        const { nodes } = await world.organization.admin.get(
          '{ users(first: 200) { nodes { id firstName email hourlyRate active role { id } } } }',
        );
        expect([label, byId(nodes)]).toEqual([label, byId(world.users)]);
      }
    }),
    { seed: SEED, numRuns: WORLDS, unbiased: true, endOnFailure: true },
  );

  const required = [
    ...KINDS.filter((kind) => !['email', 'password'].includes(kind)).map((kind) => `${kind} OK`),
    ...KINDS.filter((kind) => kind !== 'updateMe').map((kind) => `${kind} FORBIDDEN`),
    'no permission FORBIDDEN',
  ];
  expect(required.filter((kind) => !seen.has(kind))).toEqual([]);
});
