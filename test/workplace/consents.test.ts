import { DELETE, listQuery, privately, read } from '../records/operations';
import { Organization } from '../support/organization';
import { CREATE_CLAUSE, DELETE_CLAUSE, make, UPDATE_CLAUSE } from './operations';

const CONSENT = 'id text givenAt withdrawnAt clause { id text }';
const GIVE = `mutation ($recordId: ID!, $clauseId: ID!) {
  giveConsent(recordId: $recordId, clauseId: $clauseId) { ${CONSENT} }
}`;
const WITHDRAW = `mutation ($id: ID!) { withdrawConsent(id: $id) { ${CONSENT} } }`;

const consentsOf = async (member, id) =>
  (await read(member, 'CONTACTS', id, `consents { ${CONSENT} }`)).consents;

let admin, owner, reader, outsider, stranger, recordId, clauseId;

beforeAll(async () => {
  const organization = await Organization.create();
  admin = organization.admin;
  owner = await organization.member();
  reader = await organization.member();
  outsider = await organization.memberWith(privately('CONTACTS'));
  stranger = (await Organization.create()).admin;
});

beforeEach(async () => {
  recordId = await owner.create('CONTACTS');
  clauseId = await make(admin, CREATE_CLAUSE, { text: 'Send me news.' });
});

test('giving and withdrawing need the edit right; whoever reads the contact sees the result', async () => {
  const given = await owner.get(GIVE, { recordId, clauseId });
  expect(given).toMatchObject({ text: 'Send me news.', withdrawnAt: null, clause: { id: clauseId } });
  for (const [member, code] of [
    [reader, 'FORBIDDEN'],
    [outsider, 'NOT_FOUND'],
    [stranger, 'NOT_FOUND'],
  ]) {
    expect(await member.outcome(GIVE, { recordId, clauseId })).toBe(code);
    expect(await member.outcome(WITHDRAW, { id: given.id })).toBe(code);
  }
  expect(await consentsOf(reader, recordId)).toEqual([given]);

  const withdrawn = await owner.get(WITHDRAW, { id: given.id });
  expect(Date.parse(withdrawn.withdrawnAt)).toBeGreaterThanOrEqual(Date.parse(given.givenAt));
  expect(await consentsOf(reader, recordId)).toEqual([{ ...given, withdrawnAt: withdrawn.withdrawnAt }]);
});

test('a consent keeps the text that was agreed to, and a new text takes a new consent', async () => {
  await owner.get(GIVE, { recordId, clauseId });
  await admin.get(UPDATE_CLAUSE, { id: clauseId, text: 'Send me offers.' });
  await owner.get(GIVE, { recordId, clauseId });
  expect(await consentsOf(owner, recordId)).toMatchObject([
    { text: 'Send me offers.', withdrawnAt: null, clause: { text: 'Send me offers.' } },
    { text: 'Send me news.', withdrawnAt: null, clause: { text: 'Send me offers.' } },
  ]);
});

test('repeating either step changes nothing; consenting after a withdrawal adds to the history', async () => {
  const [given, ...repeats] = await Promise.all([1, 2, 3].map(() => owner.get(GIVE, { recordId, clauseId })));
  expect(repeats).toEqual([given, given]);
  const withdrawn = await owner.get(WITHDRAW, { id: given.id });
  expect(await owner.get(WITHDRAW, { id: given.id })).toEqual(withdrawn);
  const renewed = await owner.get(GIVE, { recordId, clauseId });
  expect(renewed.withdrawnAt).toBeNull();
  expect(await consentsOf(owner, recordId)).toEqual([renewed, withdrawn]);
});

test('each contact of a list has its own consents', async () => {
  const other = await owner.create('CONTACTS');
  const { id } = await owner.get(GIVE, { recordId, clauseId });
  const { nodes } = await reader.get(listQuery('CONTACTS', 'id consents { id }'), { first: 2 });
  expect(nodes).toEqual([
    { id: other, consents: [] },
    { id: recordId, consents: [{ id }] },
  ]);
});

test("only a contact consents, and only to its organization's clause", async () => {
  expect(await owner.outcome(GIVE, { recordId: await owner.create('DEALS'), clauseId })).toBe(
    'BAD_USER_INPUT',
  );
  expect(await owner.outcome(GIVE, { recordId, clauseId: await make(stranger, CREATE_CLAUSE) })).toBe(
    'NOT_FOUND',
  );
  expect(await consentsOf(owner, recordId)).toEqual([]);
});

test('a clause is in use, even by a withdrawn consent, until the contact is deleted', async () => {
  const { id } = await owner.get(GIVE, { recordId, clauseId });
  await owner.get(WITHDRAW, { id });
  expect(await admin.outcome(DELETE_CLAUSE, { id: clauseId })).toBe('CONFLICT');
  await owner.get(DELETE, { id: recordId });
  expect(await admin.outcome(WITHDRAW, { id })).toBe('NOT_FOUND');
  expect(await admin.outcome(DELETE_CLAUSE, { id: clauseId })).toBe('OK');
});

test("a clause's text has 1 to 20,000 characters", async () => {
  for (const text of [' ', null, 'x'.repeat(20_001)]) {
    expect(await admin.outcome(UPDATE_CLAUSE, { id: clauseId, text })).toBe('BAD_USER_INPUT');
  }
  expect(await admin.outcome(UPDATE_CLAUSE, { id: clauseId, text: 'x'.repeat(20_000) })).toBe('OK');
});
