import { LOG_IN, Organization, PASSWORD, unique } from '../support/organization';
import { runSql } from '../support/postgres';
import { anonymous, CHANGE_PASSWORD, credentials, ME, NEW_PASSWORD } from './operations';

const LIMIT = 10;

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

const logIn = (email, password, where = organization) =>
  anonymous.outcome(LOG_IN, credentials(where, email, password));

async function fail(times, email) {
  const outcomes = [];
  for (let attempt = 0; attempt < times; attempt++) outcomes.push(await logIn(email, NEW_PASSWORD));
  expect(outcomes).toEqual(Array(times).fill('UNAUTHENTICATED'));
}

describe('after ten failed sign-ins', () => {
  let locked;

  beforeAll(async () => {
    locked = await organization.member();
    await fail(LIMIT, locked.email);
  });

  test('a wrong password and the right one are both refused', async () => {
    expect(await logIn(locked.email, NEW_PASSWORD)).toBe('RATE_LIMITED');
    expect(await logIn(locked.email, PASSWORD)).toBe('RATE_LIMITED');
  });

  test('another spelling of the address does not help', async () => {
    expect(await logIn(` ${locked.email.toUpperCase()} `, PASSWORD)).toBe('RATE_LIMITED');
  });

  test('tokens given earlier still work', async () => {
    expect(await locked.outcome(ME)).toBe('OK');
  });

  test('colleagues, and the same address in another organization, still sign in', async () => {
    const other = await Organization.create();
    await other.member(undefined, { email: locked.email });

    expect(await logIn(organization.admin.email, PASSWORD)).toBe('OK');
    expect(await logIn(locked.email, PASSWORD, other)).toBe('OK');
  });

  test('an account that does not exist is limited too', async () => {
    const unknown = `${unique('nobody')}@example.com`;
    await fail(LIMIT, unknown);

    expect(await anonymous.request(LOG_IN, credentials(organization, unknown))).toMatchObject({
      errors: [{ extensions: { code: 'RATE_LIMITED' } }],
    });
  });
});

test('nine failures leave room for the right password, and successes do not count', async () => {
  const { email } = await organization.member();
  await fail(LIMIT - 1, email);

  expect(await logIn(email, PASSWORD)).toBe('OK');
  expect(await logIn(email, PASSWORD)).toBe('OK');
});

test('the limit lifts after fifteen minutes', async () => {
  const { email } = await organization.member();
  const letPass = (duration) =>
    runSql(
      "UPDATE counters SET resets_at = resets_at - $1::interval WHERE key = sha256(convert_to($2, 'UTF8'))",
      [duration, `wrong password ${organization.slug} ${email.toUpperCase()}`],
    );
  await fail(LIMIT, email);

  await letPass('13 minutes');
  expect(await logIn(email, PASSWORD)).toBe('RATE_LIMITED');

  await letPass('2 minutes 1 second');
  expect(await logIn(email, PASSWORD)).toBe('OK');
});

test('changing the password is no way round the limit', async () => {
  const member = await organization.member();
  const change = (currentPassword) =>
    member.outcome(CHANGE_PASSWORD, { currentPassword, newPassword: NEW_PASSWORD });
  for (let attempt = 0; attempt < LIMIT; attempt++)
    expect(await change('not the password')).toBe('FORBIDDEN');

  expect(await change(PASSWORD)).toBe('RATE_LIMITED');
});

test('simultaneous attempts get no more than ten tries', async () => {
  const { email } = await organization.member();

  const outcomes = await Promise.all(Array.from({ length: 25 }, () => logIn(email, NEW_PASSWORD)));

  expect(outcomes.sort()).toEqual([
    ...Array(15).fill('RATE_LIMITED'),
    ...Array(LIMIT).fill('UNAUTHENTICATED'),
  ]);
});

test('attempts in one request count one by one', async () => {
  const { email } = await organization.member();
  const fields = Array.from({ length: LIMIT + 1 }, (_, index) => `a${index}: logIn(input: $input) { token }`);

  const { errors } = await anonymous.request(
    `mutation ($input: LogInInput!) { ${fields.join(' ')} }`,
    credentials(organization, email, NEW_PASSWORD),
  );

  expect(errors.map((error) => error.extensions.code)).toEqual([
    ...Array(LIMIT).fill('UNAUTHENTICATED'),
    'RATE_LIMITED',
  ]);
});
