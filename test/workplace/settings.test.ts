import { closed } from '../records/operations';
import { Organization, UPDATE_ROLE } from '../support/organization';
import {
  EMAIL_SETTINGS,
  SALES_SETTINGS,
  UPDATE_EMAIL,
  UPDATE_ORGANIZATION,
  UPDATE_SALES,
} from './operations';

const ORGANIZATION = '{ organization { name slug } }';

let organization, admin, member, other;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  member = await organization.member();
  other = await Organization.create();
});

test('renaming the organization keeps its slug, and other organizations', async () => {
  const renamed = { name: 'Example Bakery', slug: organization.slug };
  expect(await admin.get(UPDATE_ORGANIZATION, { input: { name: ' Example Bakery ' } })).toEqual(renamed);
  expect(await admin.get(UPDATE_ORGANIZATION, { input: {} })).toEqual(renamed);
  expect(await member.get(ORGANIZATION)).toEqual(renamed);
  expect(await other.admin.get(ORGANIZATION)).toEqual({ name: other.slug, slug: other.slug });
});

test('e-mail settings are patched, cleared by null, and read by every member', async () => {
  const input = { senderName: 'Bakery', replyTo: 'office@example.com', footer: 'Regards,\nthe bakery' };
  expect(await admin.get(UPDATE_EMAIL, { input })).toEqual(input);
  await admin.get(UPDATE_EMAIL, { input: { replyTo: null } });
  expect(await member.get(EMAIL_SETTINGS)).toEqual({ ...input, replyTo: null });
  expect(await other.admin.get(EMAIL_SETTINGS)).toEqual({ senderName: null, replyTo: null, footer: null });
});

test('sales settings are patched, and read by every member', async () => {
  const input = { currency: 'PLN', offerNumberPattern: 'OF-{n}', offerValidityDays: 3650 };
  expect(await admin.get(UPDATE_SALES, { input })).toEqual(input);
  await admin.get(UPDATE_SALES, { input: { offerValidityDays: null } });
  expect(await member.get(SALES_SETTINGS)).toEqual({ ...input, offerValidityDays: null });
  expect(await other.admin.get(SALES_SETTINGS)).toEqual({
    currency: 'EUR',
    offerNumberPattern: '{year}/{n}',
    offerValidityDays: null,
  });
});

test('reading the sales settings needs one open sales module', async () => {
  const id = await organization.role({ permissions: [closed('DEALS')] });
  const reader = await organization.member(id);
  expect(await reader.outcome(SALES_SETTINGS)).toBe('OK');
  await admin.get(UPDATE_ROLE, { id, input: { permissions: [closed('OFFERS')] } });
  expect(await reader.outcome(SALES_SETTINGS)).toBe('FORBIDDEN');
  await admin.get(UPDATE_ROLE, { id, input: { permissions: [{ module: 'DEALS', access: 'PRIVATE' }] } });
  expect(await reader.outcome(SALES_SETTINGS)).toBe('OK');
});

describe.each([
  ['the organization', ORGANIZATION, UPDATE_ORGANIZATION, {}, [{ name: ' ' }, { name: null }]],
  [
    'e-mail',
    EMAIL_SETTINGS,
    UPDATE_EMAIL,
    { footer: 'Not saved' },
    [{ replyTo: 'no address' }, { senderName: 'Two\r\nlines' }],
  ],
  [
    'sales',
    SALES_SETTINGS,
    UPDATE_SALES,
    { offerValidityDays: 7 },
    [
      { currency: 'ZZZ' },
      { currency: 'EURO' },
      { currency: null },
      { offerNumberPattern: '{year}' },
      { offerNumberPattern: '{month}/{n}' },
      { offerNumberPattern: null },
      { offerValidityDays: 0 },
      { offerValidityDays: 3651 },
    ],
  ],
])('the settings of %s', (_, query, mutation, valid, invalid) => {
  test.each(invalid)('refuse %j, and keep the rest', async (input) => {
    const before = await admin.get(query);
    expect(await admin.outcome(mutation, { input: { ...valid, ...input } })).toBe('BAD_USER_INPUT');
    expect(await admin.get(query)).toEqual(before);
  });
});
