import { CREATE_USER, DELETE_USER, LOG_IN, Organization, unique, UPDATE_USER } from '../support/organization';
import { addUser, anonymous, credentials, ME, NEW_PASSWORD, UPDATE_ME, USER, userInput } from './operations';

let organization, admin;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

const create = (overrides) => admin.outcome(CREATE_USER, { input: userInput(organization, overrides) });
const update = (id, input) => admin.outcome(UPDATE_USER, { id, input });

describe('an administrator', () => {
  test('creates an active user who speaks English unless told otherwise', async () => {
    const id = await addUser(organization, { email: '  ola@example.com ', hourlyRate: 12.5 });

    expect(await admin.get(USER, { id })).toEqual({
      id,
      kind: 'HUMAN',
      firstName: 'Test',
      lastName: 'User',
      email: 'ola@example.com',
      hourlyRate: '12.50',
      language: 'en',
      active: true,
      role: { id: organization.builtIn.DEFAULT_USER },
    });
  });

  test('changes everything about a user', async () => {
    const id = await addUser(organization);
    const roleId = organization.builtIn.MANAGER;
    const changes = {
      firstName: 'Żaneta',
      lastName: 'Łęcka',
      email: 'zaneta@example.com',
      hourlyRate: '99.99',
      language: 'pl-PL',
      active: false,
    };

    await admin.get(UPDATE_USER, { id, input: { ...changes, roleId } });

    expect(await admin.get(USER, { id })).toEqual({ id, kind: 'HUMAN', ...changes, role: { id: roleId } });
  });

  test('leaves alone what the input leaves out, and clears the rate with null', async () => {
    const id = await addUser(organization, { hourlyRate: '40', language: 'de' });
    const before = await admin.get(USER, { id });

    await admin.get(UPDATE_USER, { id, input: {} });
    expect(await admin.get(USER, { id })).toEqual(before);

    await admin.get(UPDATE_USER, { id, input: { hourlyRate: null } });
    expect(await admin.get(USER, { id })).toEqual({ ...before, hourlyRate: null });
  });
});

describe('bad input', () => {
  let id, before;

  beforeAll(async () => {
    id = await addUser(organization);
    before = await admin.get(USER, { id });
  });

  test.each([
    ['a blank first name', { firstName: '  ' }],
    ['a very long last name', { lastName: 'n'.repeat(5000) }],
    ['a NUL in a name', { firstName: 'a\u0000b' }],
    ['half a surrogate pair in a name', { lastName: 'a\ud800' }],
    ['an address without @', { email: 'nobody' }],
    ['a very long address', { email: `${'a'.repeat(5000)}@example.com` }],
    ['a password of 11 characters', { password: 'p'.repeat(11) }],
    ['a password of 257 characters', { password: 'p'.repeat(257) }],
    ['a negative rate', { hourlyRate: '-1' }],
    ['a rate with three places', { hourlyRate: '1.005' }],
    ['an enormous rate', { hourlyRate: '9'.repeat(40) }],
    ['a rate that is no number', { hourlyRate: 'NaN' }],
    ['a language that is no tag', { language: 'not a tag' }],
  ])('%s is refused at creation and later', async (_, input) => {
    expect(await create(input)).toBe('BAD_USER_INPUT');
    expect(await update(id, input)).toBe('BAD_USER_INPUT');
    expect(await admin.get(USER, { id })).toEqual(before);
  });

  test.each(['firstName', 'lastName', 'email', 'roleId', 'password', 'language', 'active'])(
    '%s cannot be cleared',
    async (field) => {
      expect(await update(id, { [field]: null })).toBe('BAD_USER_INPUT');
      expect(await admin.get(USER, { id })).toEqual(before);
    },
  );
});

describe('an e-mail address', () => {
  test('is unique whatever its case and the spaces around it', async () => {
    const owner = await addUser(organization, { email: 'Taken@example.com' });
    const other = await addUser(organization);

    expect(await create({ email: ' tAKEN@EXAMPLE.com ' })).toBe('CONFLICT');
    expect(await update(other, { email: 'TAKEN@example.com' })).toBe('CONFLICT');
    expect(await update(owner, { email: 'TAKEN@example.com' })).toBe('OK');
  });

  test('stays taken while its user is inactive', async () => {
    const email = 'resting@example.com';
    await admin.get(UPDATE_USER, { id: await addUser(organization, { email }), input: { active: false } });

    expect(await create({ email })).toBe('CONFLICT');
  });

  test('goes to one of several who ask at once', async () => {
    const spellings = ['race@example.com', 'Race@example.com', 'RACE@example.com'];

    const outcomes = await Promise.all(spellings.map((email) => create({ email })));

    expect(outcomes.sort()).toEqual(['CONFLICT', 'CONFLICT', 'OK']);
  });

  test('once changed, signs in instead of the old one', async () => {
    const member = await organization.member();
    await admin.get(UPDATE_USER, { id: member.id, input: { email: 'renamed@example.com' } });

    expect(await anonymous.outcome(LOG_IN, credentials(organization, member.email))).toBe('UNAUTHENTICATED');
    expect((await organization.logIn('renamed@example.com')).id).toBe(member.id);
  });
});

describe.each([
  ['a manager', () => organization.builtIn.MANAGER],
  [
    'a user directly below Administrator',
    () => organization.role({ parentId: organization.builtIn.ADMINISTRATOR }),
  ],
])('%s', (_, makeRole) => {
  let member, colleague;

  beforeAll(async () => {
    member = await organization.member(await makeRole());
    colleague = await addUser(organization);
  });

  test('changes their own name and language', async () => {
    const input = { firstName: 'Nina', lastName: 'Nowa', language: 'pl' };

    expect(await member.get(UPDATE_ME, { input })).toEqual(input);
    expect(await admin.get(USER, { id: member.id })).toMatchObject(input);
  });

  test.each([{ firstName: ' ' }, { lastName: null }, { language: 'not a tag' }])(
    'cannot set their own %j',
    async (input) => {
      expect(await member.outcome(UPDATE_ME, { input })).toBe('BAD_USER_INPUT');
    },
  );

  test.each([
    ['e-mail address', () => ({ email: `${unique('new')}@example.com` })],
    ['role', () => ({ roleId: organization.builtIn.ADMINISTRATOR })],
    ['rate', () => ({ hourlyRate: '500' })],
    ['active flag', () => ({ active: false })],
    ['password', () => ({ password: NEW_PASSWORD })],
  ])('cannot update the %s of themselves or a colleague', async (_, makeInput) => {
    for (const id of [member.id, colleague]) {
      const before = await admin.get(USER, { id });

      expect(await member.outcome(UPDATE_USER, { id, input: makeInput() })).toBe('FORBIDDEN');
      expect(await admin.get(USER, { id })).toEqual(before);
    }
  });

  test('cannot create or delete users', async () => {
    const input = userInput(organization);

    expect(await member.outcome(CREATE_USER, { input })).toBe('FORBIDDEN');
    expect(await member.outcome(DELETE_USER, { id: colleague })).toBe('FORBIDDEN');
    expect(await admin.outcome(CREATE_USER, { input })).toBe('OK');
    expect(await admin.outcome(DELETE_USER, { id: colleague })).toBe('OK');
  });
});

describe('a deactivated user', () => {
  const ASSIGN =
    'mutation ($recordId: ID!, $add: [ID!]) { updateAssignees(recordId: $recordId, add: $add) { id } }';

  test('loses their tokens for good, and can sign in anew once reactivated', async () => {
    const member = await organization.member();
    const unused = await organization.logIn(member.email);
    expect(await member.outcome(ME)).toBe('OK');

    await admin.get(UPDATE_USER, { id: member.id, input: { active: false } });
    expect(await member.outcome(ME)).toBe('UNAUTHENTICATED');

    await admin.get(UPDATE_USER, { id: member.id, input: { active: true } });
    expect(await member.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await unused.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await (await organization.logIn(member.email)).outcome(ME)).toBe('OK');
  });

  test('keeps their role and assignments, but gets no new ones', async () => {
    const id = await addUser(organization);
    const assigned = await admin.create('CONTACTS', { assigneeIds: [id] });
    const recordId = await admin.create('CONTACTS');

    await admin.get(UPDATE_USER, { id, input: { active: false } });

    expect(
      await admin.get('query ($id: ID!) { record(id: $id) { assignees { id role { builtIn } } } }', {
        id: assigned,
      }),
    ).toEqual({
      assignees: [{ id, role: { builtIn: 'DEFAULT_USER' } }],
    });
    expect(await admin.outcome(ASSIGN, { recordId, add: [id] })).toBe('BAD_USER_INPUT');

    await admin.get(UPDATE_USER, { id, input: { active: true } });
    expect(await admin.outcome(ASSIGN, { recordId, add: [id] })).toBe('OK');
  });
});
