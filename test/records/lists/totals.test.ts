import { MODULES } from '../../support/modules';
import { Organization } from '../../support/organization';
import { runSql } from '../../support/postgres';
import { ARCHIVE, grant, listNames, privately, read, restrict } from '../operations';

const TOTALS = `query ($groupBy: String, $filter: DealFilter, $archived: ArchiveState) {
  deals(first: 1, filter: $filter, archived: $archived) { totals(groupBy: $groupBy) { key count sums { field currency value } } }
}`;
const SET_ZONE =
  'mutation ($timeZone: String) { updateOrganization(input: { timeZone: $timeZone }) { timeZone } }';

let organization, admin, seller, statuses, contactId;

const brief = ({ key, count, sums }) => [
  key,
  count,
  ...sums.map(({ currency, value }) => `${value} ${currency}`),
];
const totals = async (member, variables = {}) => (await member.get(TOTALS, variables)).totals.map(brief);

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  seller = await organization.memberWith(privately('DEALS'));
  statuses = (await admin.get('{ statuses(module: DEALS) { id } }')).map(({ id }) => id);
  await admin.get(
    'mutation { createCustomField(input: { module: DEALS, key: "source", label: "Source", type: TEXT }) { id } }',
  );
  contactId = await admin.create('CONTACTS');
  for (const deal of [
    {
      amount: '0.10',
      statusId: statuses[1],
      closesOn: '2030-01-31',
      assigneeIds: [seller.id, admin.id],
      contactId,
    },
    { amount: '0.20', statusId: statuses[1], closesOn: '2030-01-01', custom: { source: 'fair' }, contactId },
    {
      amount: '5.00',
      currency: 'PLN',
      statusId: statuses[0],
      closesOn: '2030-02-01',
      assigneeIds: [seller.id],
    },
    { name: 'Bare' },
  ])
    await admin.create('DEALS', deal);
  await admin.get(ARCHIVE, { id: await admin.create('DEALS', { amount: '100' }) });
  await (await Organization.create()).admin.create('DEALS', { amount: '777' });
});

test('cover all pages, exactly, and never add two currencies', async () => {
  expect((await admin.get(TOTALS)).totals).toEqual([
    {
      key: null,
      count: 4,
      sums: [
        { field: 'amount', currency: 'EUR', value: '0.30' },
        { field: 'amount', currency: 'PLN', value: '5.00' },
      ],
    },
  ]);
});

test('follow the filter, the archive state and the reach', async () => {
  expect(await totals(admin, { filter: { amount: { lte: 1 } } })).toEqual([[null, 2, '0.30 EUR']]);
  expect(await totals(admin, { filter: { currency: { eq: 'pln' } } })).toEqual([[null, 1, '5.00 PLN']]);
  expect(await totals(admin, { archived: 'ARCHIVED' })).toEqual([[null, 1, '100.00 EUR']]);
  expect(await totals(seller)).toEqual([[null, 2, '0.10 EUR', '5.00 PLN']]);
});

test('of no records are one group, or none if grouped', async () => {
  const filter = { name: { eq: 'Nobody' } };
  expect(await totals(admin, { filter })).toEqual([[null, 0]]);
  expect(await totals(admin, { filter, groupBy: 'status' })).toEqual([]);
});

test('are grouped by status in its order, by month, by a custom field and by owners', async () => {
  expect(await totals(admin, { groupBy: 'status' })).toEqual([
    [statuses[0], 1, '5.00 PLN'],
    [statuses[1], 2, '0.30 EUR'],
    [null, 1],
  ]);
  expect(await totals(admin, { groupBy: 'closesOn' })).toEqual([
    ['2030-01', 2, '0.30 EUR'],
    ['2030-02', 1, '5.00 PLN'],
    [null, 1],
  ]);
  expect(await totals(admin, { groupBy: 'custom.source' })).toEqual([
    ['fair', 1, '0.20 EUR'],
    [null, 3, '0.10 EUR', '5.00 PLN'],
  ]);
  expect(await totals(admin, { groupBy: 'assignee' })).toEqual([
    [admin.id, 1, '0.10 EUR'],
    [seller.id, 2, '0.10 EUR', '5.00 PLN'],
    [null, 2, '0.20 EUR'],
  ]);
  expect(await totals(seller, { groupBy: 'createdBy' })).toEqual([[admin.id, 2, '0.10 EUR', '5.00 PLN']]);
});

test("of a contact's deals cover those that the caller may read", async () => {
  const selection = 'deals { totals { key count sums { currency value } } }';
  const of = async (member) => (await read(member, 'CONTACTS', contactId, selection)).deals.totals.map(brief);
  expect(await of(admin)).toEqual([[null, 2, '0.30 EUR']]);
  expect(await of(seller)).toEqual([[null, 1, '0.10 EUR']]);
});

test('leave out a hidden amount and say so, and refuse to group by a hidden field', async () => {
  const blind = await organization.memberWith(
    restrict('DEALS', 'HIDDEN', ['amount', 'status', 'custom.source']),
  );
  const { data, extensions } = await blind.request(TOTALS);
  expect(data.deals.totals).toEqual([{ key: null, count: 4, sums: [] }]);
  expect(extensions.redacted).toEqual(['Deal.amount']);
  for (const groupBy of ['status', 'custom.source'])
    expect(await blind.outcome(TOTALS, { groupBy })).toBe('FORBIDDEN');
  expect(await blind.outcome(TOTALS, { groupBy: 'closesOn' })).toBe('OK');
});

test.each(['', 'amount', 'description', 'contact', 'custom.unknown', 'constructor', 'name; --'])(
  'cannot be grouped by %j',
  async (groupBy) => {
    expect(await admin.outcome(TOTALS, { groupBy })).toBe('BAD_USER_INPUT');
  },
);

test('have at most 1,000 groups', async () => {
  const { admin: owner } = await Organization.create();
  const rows = Array.from({ length: 1001 }, (_, n) => `Person,City ${n}`);
  const response = await fetch(new URL('/import/contacts', owner.url), {
    method: 'POST',
    headers: { authorization: `Bearer ${owner.token}`, 'content-type': 'text/csv' },
    body: ['name,city', ...rows].join('\n'),
  });
  expect(response.ok).toBe(true);
  const query =
    'query ($filter: ContactFilter) { contacts(filter: $filter) { totals(groupBy: "city") { key } } }';
  expect(await owner.outcome(query)).toBe('BAD_USER_INPUT');
  expect((await owner.get(query, { filter: { not: { city: { eq: 'City 0' } } } })).totals).toHaveLength(1000);
});

describe("the organization's time zone", () => {
  test('decides the month of an instant, and how an imported time is read', async () => {
    const { admin: owner } = await Organization.create();
    await owner.create('AGENDA', { startsAt: '2030-01-31T23:30:00Z' });
    const months = async () =>
      (await owner.get('{ agendaEvents { totals(groupBy: "startsAt") { key } } }')).totals;
    expect(await months()).toEqual([{ key: '2030-01' }]);

    expect(await owner.get(SET_ZONE, { timeZone: 'europe/warsaw' })).toEqual({ timeZone: 'Europe/Warsaw' });
    expect(await months()).toEqual([{ key: '2030-02' }]);
    await fetch(new URL('/import/agendaEvents', owner.url), {
      method: 'POST',
      headers: { authorization: `Bearer ${owner.token}`, 'content-type': 'text/csv' },
      body: 'name,startsAt\nMeeting,2030-07-01 09:30',
    });
    expect((await owner.get('{ agendaEvents(first: 1) { nodes { startsAt } } }')).nodes).toEqual([
      { startsAt: '2030-07-01T07:30:00.000Z' },
    ]);

    expect(await owner.get(SET_ZONE, { timeZone: null })).toEqual({ timeZone: null });
  });

  test("decides an offer's day", async () => {
    const { admin: owner } = await Organization.create();
    await owner.get('mutation { updateSalesSettings(input: { offerValidityDays: 1 }) { currency } }');
    // These are 25 hours apart, so their days always differ.
    for (const timeZone of ['Pacific/Kiritimati', 'Pacific/Pago_Pago']) {
      await owner.get(SET_ZONE, { timeZone });
      const { validUntil, createdAt } = await read(
        owner,
        'OFFERS',
        await owner.create('OFFERS'),
        'validUntil createdAt',
      );
      const [{ day }] = await runSql(`SELECT (($1::timestamptz AT TIME ZONE $2)::date + 1)::text AS day`, [
        createdAt,
        timeZone,
      ]);
      expect(validUntil).toBe(day);
    }
  });

  test.each(['Mars/Olympus', 'CET', '+01:00', "UTC'"])('cannot be %j', async (timeZone) => {
    expect(await admin.outcome(SET_ZONE, { timeZone })).toBe('BAD_USER_INPUT');
  });
});

describe("a record's currency", () => {
  const { create, update } = MODULES.CAMPAIGNS;

  test('is that of the sales settings unless it is given, and can be changed but not cleared', async () => {
    const id = await admin.create('CAMPAIGNS', { name: 'Abroad', currency: null });
    expect(await read(admin, 'CAMPAIGNS', id, 'currency')).toEqual({ currency: 'EUR' });
    await admin.get(update, { id, input: { currency: 'USD' } });
    for (const currency of [null, 'dollars', ''])
      expect(await admin.outcome(update, { id, input: { currency } })).toBe('BAD_USER_INPUT');
    expect(await listNames(admin, 'CAMPAIGNS', { filter: { currency: { eq: 'USD' } } })).toEqual(['Abroad']);
  });

  test('needs WRITE on the amount', async () => {
    const id = await admin.create('CAMPAIGNS');
    const outcomes = async (permission) => {
      const member = await organization.memberWith(permission);
      return [
        await member.outcome(create, { input: { name: 'New', currency: 'PLN' } }),
        await member.outcome(update, { id, input: { currency: 'PLN' } }),
      ];
    };
    expect(await outcomes(restrict('CAMPAIGNS', 'READ', ['budget']))).toEqual(['FORBIDDEN', 'FORBIDDEN']);
    expect(await outcomes(grant('CAMPAIGNS'))).toEqual(['OK', 'OK']);
  });
});

test("group by a custom number in the order of numbers, and by an offer's number", async () => {
  const { admin: owner } = await Organization.create();
  await owner.get(
    'mutation { createCustomField(input: { module: OFFERS, key: "seats", label: "Seats", type: NUMBER }) { id } }',
  );
  await owner.get('mutation { updateSalesSettings(input: { offerNumberPattern: "N{n}" }) { currency } }');
  for (const seats of [10, -1, 2, -10.5]) await owner.create('OFFERS', { custom: { seats } });
  const keysBy = async (groupBy) =>
    (await owner.get(`{ offers { totals(groupBy: "${groupBy}") { key } } }`)).totals.map(({ key }) => key);
  expect(await keysBy('custom.seats')).toEqual(['-10.5', '-1', '2', '10']);
  expect(await keysBy('number')).toEqual(['N1', 'N2', 'N3', 'N4']);
});
