import { Organization } from '../support/organization';

let admin;
beforeAll(async () => ({ admin } = await Organization.create()));

test.each([
  ['query ($v: ID = "x") { record(id: $v) { id } }', 'y'],
  ['mutation ($v: String = "x") { createContact(input: { name: $v }) { id } }', 'y'],
  ['query ($v: Boolean = true) { me @skip(if: $v) { id } }', false],
  ['query ($v: Boolean = true) { me { id email @skip(if: $v) } }', false],
])('null for a defaulted variable in a non-null place is bad input: %s', async (query, value) => {
  expect(await admin.outcome(query, { v: null })).toBe('BAD_USER_INPUT');
  expect(await admin.outcome(query, { v: value })).toBe('OK');
});

test('a subscription over HTTP fails validation', async () => {
  expect(await admin.outcome('subscription { __typename }')).toBe('GRAPHQL_VALIDATION_FAILED');
  expect(
    await admin.outcome('subscription ($v: Boolean!) { recordChanged @skip(if: $v) { kind } }', { v: true }),
  ).toBe('GRAPHQL_VALIDATION_FAILED');
});

test('a filter nested past the limit is refused, in a variable or a literal', async () => {
  const literal = (depth) =>
    `{ contacts(filter: ${'{and:['.repeat(depth)}{}${']}'.repeat(depth)}) { totalCount } }`;
  const inVariable = (depth) =>
    admin.outcome('query ($f: ContactFilter) { contacts(filter: $f) { totalCount } }', {
      f: JSON.parse(`${'{"and":['.repeat(depth)}{}${']}'.repeat(depth)}`),
    });
  expect(await inVariable(1500)).toBe('QUERY_TOO_COMPLEX');
  expect(await admin.outcome(literal(1500))).toBe('QUERY_TOO_COMPLEX');
  expect(await inVariable(40)).toBe('OK');
  expect(await admin.outcome(literal(40))).toBe('OK');
});

test('addresses that differ by more than case are different accounts', async () => {
  const organization = await Organization.create();
  const first = await organization.member(undefined, { email: 'a@strasse.example' });
  const second = await organization.member(undefined, { email: 'a@straße.example' });
  expect(second.id).not.toBe(first.id);
  expect((await organization.logIn('A@STRAßE.example')).id).toBe(second.id);
});
