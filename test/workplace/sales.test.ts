import { DELETE, namesOn, read, readOnly, restrict, SEARCH, UNKNOWN_ID } from '../records/operations';
import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import { UPDATE_SALES } from './operations';

const CREATE_OFFER = `mutation ($input: CreateOfferInput!) {
  createOffer(input: $input) { id number validUntil createdAt }
}`;
const offer = (member, input = {}) => member.get(CREATE_OFFER, { input: { name: 'Offer', ...input } });

// Offers are counted per organization, so each test has its own.
let organization, admin;
const configure = (input) => admin.get(UPDATE_SALES, { input });

beforeEach(async () => {
  organization = await Organization.create();
  admin = organization.admin;
});

test('a record keeps the currency that it was created in', async () => {
  const modules = ['CAMPAIGNS', 'PROJECTS', 'HR_PROFILES', 'DEALS', 'OFFERS'];
  const earlier = await Promise.all(modules.map((module) => admin.create(module)));
  await configure({ currency: 'PLN' });
  for (const [index, module] of modules.entries()) {
    await admin.get(MODULES[module].update, { id: earlier[index], input: { name: 'Edited' } });
    expect(await read(admin, module, earlier[index], 'currency')).toEqual({ currency: 'EUR' });
    expect(await read(admin, module, await admin.create(module), 'currency')).toEqual({ currency: 'PLN' });
  }
});

test('offer numbers follow the pattern, and count on after a deletion or a new pattern', async () => {
  const first = await offer(admin, { name: 'First' });
  const year = first.createdAt.slice(0, 4);
  expect(first.number).toBe(`${year}/1`);
  await admin.get(DELETE, { id: (await offer(admin)).id });
  await configure({ offerNumberPattern: 'OF-{n}-{year}' });
  expect((await offer(admin, { name: 'Third' })).number).toBe(`OF-3-${year}`);
  expect(await read(admin, 'OFFERS', first.id, 'number')).toEqual({ number: first.number });
  expect(await namesOn(admin, SEARCH, { text: 'of-3' })).toEqual(['Third']);
});

test('offers created at once, among refused ones, are numbered without gaps or repeats', async () => {
  await configure({ offerNumberPattern: '{n}' });
  const seller = await organization.member();
  const guest = await organization.memberWith(readOnly('OFFERS'));
  const attempts = [
    [admin, {}, 'OK'],
    [seller, { dealId: UNKNOWN_ID }, 'NOT_FOUND'],
    [seller, {}, 'OK'],
    [admin, { assigneeIds: [UNKNOWN_ID] }, 'NOT_FOUND'],
    [admin, { custom: { unknown: 1 } }, 'BAD_USER_INPUT'],
    [guest, {}, 'FORBIDDEN'],
  ];
  await Promise.all(
    Array(8)
      .fill(attempts)
      .flat()
      .map(async ([member, input, code]) => {
        expect(await member.outcome(CREATE_OFFER, { input: { name: 'Offer', ...input } })).toBe(code);
      }),
  );
  await offer(admin);
  const { nodes } = await admin.get('{ offers { nodes { number } } }');
  expect(nodes.map(({ number }) => Number(number)).sort((a, b) => a - b)).toEqual(
    Array.from({ length: 17 }, (_, index) => index + 1),
  );
});

test('the default validity fills in a new offer that gives none, whoever creates it', async () => {
  const daysValid = async ({ id }) => {
    const { createdAt, validUntil } = await read(admin, 'OFFERS', id, 'createdAt validUntil');
    return validUntil && (Date.parse(validUntil) - Date.parse(createdAt.slice(0, 10))) / 86_400_000;
  };
  const earlier = await offer(admin);
  await configure({ offerValidityDays: 14 });
  expect(await daysValid(earlier)).toBeNull();
  expect(await daysValid(await offer(admin))).toBe(14);
  expect(await daysValid(await offer(admin, { validUntil: null }))).toBe(14);
  expect((await offer(admin, { validUntil: '2031-05-06' })).validUntil).toBe('2031-05-06');

  const unseen = await offer(await organization.memberWith(restrict('OFFERS', 'HIDDEN', ['validUntil'])));
  expect(unseen.validUntil).toBeNull();
  expect(await daysValid(unseen)).toBe(14);

  await admin.get(MODULES.OFFERS.update, { id: unseen.id, input: { validUntil: null } });
  expect(await daysValid(unseen)).toBeNull();
  await configure({ offerValidityDays: null });
  expect(await daysValid(await offer(admin))).toBeNull();
});
