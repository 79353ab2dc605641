import { eventsOf } from '../insight/operations';
import {
  CREATE_USER,
  DELETE_USER,
  LOG_IN,
  Organization,
  PASSWORD,
  SIGN_UP,
  UPDATE_USER,
} from '../support/organization';
import { runAmbit } from '../support/process';
import { REQUEST_RESET } from './mail/installation';
import { addUser, anonymous, credentials, NEW_PASSWORD, signUpInput, userInput } from './operations';

const spellings = (mailbox) => [
  `${mailbox}@żółć.example`,
  `${mailbox}@xn--kda4b0koi.example`,
  `${mailbox}@żółć.example`.normalize('NFD'),
  ` ${mailbox}@XN--KDA4B0KOI.EXAMPLE `.toUpperCase(),
  `${mailbox}@ŻÓŁĆ。ｅxample`,
];

let organization, admin;
beforeAll(async () => {
  organization = await Organization.create();
  ({ admin } = organization);
});

const create = (email) => admin.outcome(CREATE_USER, { input: userInput(organization, { email }) });
const logIn = (email, password) => anonymous.outcome(LOG_IN, credentials(organization, email, password));

test.each([0, 1, 2])('an account made in spelling %i is the only one, and answers to all', async (index) => {
  const all = spellings(`józef${index}`);
  const id = await addUser(organization, { email: all[index] });
  const other = await addUser(organization);
  for (const email of all) {
    expect(await create(email)).toBe('CONFLICT');
    expect(await admin.outcome(UPDATE_USER, { id: other, input: { email } })).toBe('CONFLICT');
    expect((await organization.logIn(email)).id).toBe(id);
    expect(
      await admin.get('query ($email: String) { users(filter: { search: $email }) { nodes { id email } } }', {
        email,
      }),
    ).toEqual({ nodes: [{ id, email: all[index] }] });
  }
});

test('addresses that only look alike stay apart', async () => {
  const emails = [
    'a@żółć.example',
    'a@zolc.example',
    'ą@żółć.example',
    'a@straße.example',
    'a@strasse.example',
    'a@żółć.example/x',
    'a@\u0301.example',
    'a@\u0302.example',
    'a@127.1',
    'a@127.0.0.1',
  ];
  for (const email of emails) expect([email, await create(email)]).toEqual([email, 'OK']);
});

test('of simultaneous creations one succeeds', async () => {
  const outcomes = await Promise.all(spellings('race').map(create));
  expect(outcomes.sort()).toEqual([...Array(4).fill('CONFLICT'), 'OK']);
});

test('a user can be respelt, and deleting them frees every spelling', async () => {
  const [unicode, punycode] = spellings('leaver');
  const id = await addUser(organization, { email: unicode });
  expect(await admin.outcome(UPDATE_USER, { id, input: { email: punycode } })).toBe('OK');
  await admin.get(DELETE_USER, { id });
  expect(await create(unicode)).toBe('OK');
});

test('a founder signs in with another spelling', async () => {
  const [unicode, punycode] = spellings('founder');
  const input = signUpInput({ email: unicode });
  const { user } = await anonymous.get(SIGN_UP, { input });
  expect((await anonymous.get(LOG_IN, credentials(input, punycode))).user).toEqual(user);
});

test('a reset, and the command, find the account by any spelling', async () => {
  const [unicode, punycode, decomposed] = spellings('reset');
  const id = await addUser(organization, { email: unicode });
  const events = await eventsOf(admin, async () => {
    await anonymous.get(REQUEST_RESET, { slug: organization.slug, email: punycode });
    await runAmbit(['reset-password', '--organization', organization.slug, '--email', decomposed], {
      DATABASE_URL: process.env.TEST_DATABASE_URL,
    });
  });
  expect(events).toMatchObject([
    { action: 'user.password_reset_requested', subjectId: id },
    { action: 'user.password_changed', subjectId: id },
  ]);
});

test.each([true, false])(
  'wrong passwords add up over all spellings (the account exists: %s)',
  async (exists) => {
    const all = spellings(`guessed-${exists}`);
    if (exists) await addUser(organization, { email: all[0] });
    for (const email of [...all, ...all]) expect(await logIn(email, NEW_PASSWORD)).toBe('UNAUTHENTICATED');
    for (const email of all) expect(await logIn(email, PASSWORD)).toBe('RATE_LIMITED');
  },
);

test.each([
  ['dot@żółć.example', 'dot@żółć.example.', 'CONFLICT'],
  ['sigma@x.ΟΔΟΣ', 'sigma@x.οδοσ', 'CONFLICT'],
  ['pasted@x.example', 'pasted\u200b@x.example', 'BAD_USER_INPUT'],
])('%s and %s do not make two accounts', async (first, second, outcome) => {
  expect([await create(first), await create(second)]).toEqual(['OK', outcome]);
});
