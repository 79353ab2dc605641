import { Client } from '../support/client';
import { LOG_IN, SIGN_UP, unique } from '../support/organization';
import { anonymous, credentials, signUpInput } from './operations';

async function signUp(overrides = {}) {
  const { token } = await anonymous.get(SIGN_UP, { input: signUpInput(overrides) });
  return new Client(token);
}

const attempt = (overrides) => anonymous.outcome(SIGN_UP, { input: signUpInput(overrides) });

describe('signing up', () => {
  test('creates the organization with its founder as administrator', async () => {
    const slug = unique('org');
    const founder = await signUp({ slug });

    const { data } = await founder.request(`{
      organization { name slug }
      me { kind firstName lastName email language active hourlyRate role { builtIn } }
      users { totalCount }
    }`);

    expect(data).toEqual({
      organization: { name: 'Example Works', slug },
      me: {
        kind: 'HUMAN',
        firstName: 'First',
        lastName: 'Founder',
        email: 'founder@example.com',
        language: 'en',
        active: true,
        hourlyRate: null,
        role: { builtIn: 'ADMINISTRATOR' },
      },
      users: { totalCount: 1 },
    });
  });

  test('answers with the founder as they see themselves', async () => {
    const { user } = await anonymous.get(
      `mutation ($input: SignUpInput!) {
        signUp(input: $input) { user { email language role { builtIn permissions { module } } } }
      }`,
      { input: signUpInput({ language: 'pl', email: '  founder@example.com ' }) },
    );

    expect(user).toMatchObject({ email: 'founder@example.com', language: 'pl' });
    expect(user.role.builtIn).toBe('ADMINISTRATOR');
    expect(user.role.permissions).toHaveLength(7);
  });

  test.each([
    ['an empty slug', { slug: '' }],
    ['a slug with a space', { slug: 'two words' }],
    ['a slug with an underscore', { slug: 'two_words' }],
    ['a slug with an accent', { slug: 'łąka' }],
    ['a very long slug', { slug: 'a'.repeat(5000) }],
    ['a blank organization name', { organizationName: '  ' }],
    ['a NUL in the organization name', { organizationName: 'a\u0000b' }],
    ['a blank first name', { firstName: ' ' }],
    ['an empty last name', { lastName: '' }],
    ['an address without @', { email: 'founder' }],
    ['a password of 11 characters', { password: 'p'.repeat(11) }],
    ['a password of 257 characters', { password: 'p'.repeat(257) }],
    ['a language that is no tag', { language: 'not a tag' }],
    ['a currency that does not exist', { currency: 'ZZZ' }],
    ['a symbol as the currency', { currency: 'zł' }],
  ])('refuses %s', async (_, overrides) => {
    expect(await attempt(overrides)).toBe('BAD_USER_INPUT');
  });

  test.each([
    [{ currency: 'PLN' }, 'PLN'],
    [{ currency: ' usd ', language: 'pl' }, 'USD'],
    [{ currency: null }, 'EUR'],
    [{ language: 'pl' }, 'EUR'],
  ])('with %j, amounts are in %s', async (overrides, currency) => {
    const founder = await signUp(overrides);

    expect(await founder.get('{ salesSettings { currency } }')).toEqual({ currency });
    expect(await founder.get('mutation { createDeal(input: { name: "First" }) { currency } }')).toEqual({
      currency,
    });
  });

  test.each([12, 256])('accepts a password of %i characters, all of which count', async (length) => {
    const input = signUpInput({ password: 'p'.repeat(length) });
    await anonymous.get(SIGN_UP, { input });
    const logIn = (password) => anonymous.outcome(LOG_IN, credentials(input, input.email, password));

    expect(await logIn(input.password)).toBe('OK');
    expect(await logIn(`${input.password.slice(1)}q`)).toBe('UNAUTHENTICATED');
  });

  test('a refused sign-up leaves its slug free', async () => {
    const slug = unique('org');

    expect(await attempt({ slug, password: 'short' })).toBe('BAD_USER_INPUT');
    expect(await attempt({ slug })).toBe('OK');
  });

  test('a slug is taken once, in whatever letter case', async () => {
    const slug = unique('org');
    await signUp({ slug });

    expect(await attempt({ slug })).toBe('CONFLICT');
    expect(await attempt({ slug: slug.toUpperCase() })).toMatch(/^(CONFLICT|BAD_USER_INPUT)$/);
  });

  test('of several who ask for one slug at once, one gets it', async () => {
    const slug = unique('org');

    const outcomes = await Promise.all([1, 2, 3].map(() => attempt({ slug })));

    expect(outcomes.sort()).toEqual(['CONFLICT', 'CONFLICT', 'OK']);
  });
});
