import fc from 'fast-check';
import { ARCHIVE, ASSIGN, DELETE, privately, UNARCHIVE } from '../records/operations';
import { MODULES } from '../support/modules';
import { DELETE_USER, Organization } from '../support/organization';

// Counts and totals are read from stored sums. Whatever is written, and however many write at once, they must stay what
// the records themselves add up to.

const STATE = `query ($archived: ArchiveState) {
  deals(first: 200, archived: $archived) {
    totalCount
    nodes { amount currency status { id } assignees { id } createdBy { id } }
    status: totals(groupBy: "status") { ...Total }
    assignee: totals(groupBy: "assignee") { ...Total }
    createdBy: totals(groupBy: "createdBy") { ...Total }
  }
}
fragment Total on Total { key count sums { currency value } }`;

const KEYS = {
  status: (deal) => [deal.status?.id ?? null],
  assignee: (deal) => (deal.assignees.length > 0 ? deal.assignees.map(({ id }) => id) : [null]),
  createdBy: (deal) => [deal.createdBy.id],
};

const cents = (value) => Math.round(Number(value) * 100);

async function expectSumsToAgree(member) {
  for (const archived of ['ACTIVE', 'ARCHIVED']) {
    const { totalCount, nodes, ...totals } = await member.get(STATE, { archived });
    expect(totalCount).toBe(nodes.length);
    for (const [groupBy, keysOf] of Object.entries(KEYS)) {
      const expected = {};
      for (const deal of nodes)
        for (const key of keysOf(deal)) {
          const group = (expected[key] ??= { count: 0 });
          group.count++;
          if (deal.amount !== null) group[deal.currency] = (group[deal.currency] ?? 0) + cents(deal.amount);
        }
      const given = totals[groupBy].map(({ key, count, sums }) => [
        key,
        { count, ...Object.fromEntries(sums.map(({ currency, value }) => [currency, cents(value)])) },
      ]);
      expect(Object.fromEntries(given)).toEqual(expected);
    }
  }
}

test('counts and totals agree with the records after any writes, made at once', async () => {
  const organization = await Organization.create();
  const { admin } = organization;
  const roleId = await organization.role({ permissions: [privately('DEALS')] });
  const sellers = await Promise.all([1, 2, 3].map(() => organization.member(roleId)));
  const statuses = await admin.get('{ statuses(module: DEALS) { id } }');

  const sellerIds = fc.subarray(sellers.map(({ id }) => id));
  const values = fc.record(
    {
      amount: fc.constantFrom(null, '0', '0.01', '-0.01', '1999.99'),
      currency: fc.constantFrom('EUR', 'PLN'),
      statusId: fc.constantFrom(null, statuses[0].id, statuses[1].id),
    },
    { requiredKeys: [] },
  );
  const ids = [];
  const onDeal = (query, variables = fc.constant({})) =>
    fc.tuple(fc.nat(), variables).map(([place, given]) => async () => {
      // Another write of the same round may have deleted it.
      expect(['OK', 'NOT_FOUND']).toContain(
        await admin.outcome(query, { id: ids[place % ids.length], ...given }),
      );
    });
  const creation = fc.tuple(fc.constantFrom(admin, ...sellers), values, sellerIds).map(
    ([member, input, assigneeIds]) =>
      async () =>
        ids.push(await member.create('DEALS', { ...input, assigneeIds })),
  );
  const write = fc.oneof(
    creation,
    { weight: 3, arbitrary: onDeal(MODULES.DEALS.update, fc.record({ input: values })) },
    onDeal(ASSIGN, fc.record({ add: sellerIds })),
    onDeal(ASSIGN, fc.record({ remove: sellerIds })),
    ...[ARCHIVE, UNARCHIVE, DELETE].map((query) => onDeal(query)),
  );
  const runAtOnce = (arbitrary, seed) =>
    Promise.all(fc.sample(fc.noBias(arbitrary), { seed, numRuns: 20 }).map((run) => run()));

  await runAtOnce(creation, 0);
  for (let seed = 1; seed <= 6; seed++) {
    await runAtOnce(write, seed);
    await Promise.all([admin, ...sellers].map(expectSumsToAgree));
  }

  await admin.get(DELETE_USER, { id: sellers[0].id, transferTo: sellers[1].id });
  await admin.get(DELETE_USER, { id: sellers[2].id, transferTo: admin.id });
  await Promise.all([admin, sellers[1]].map(expectSumsToAgree));
  expect((await sellers[1].get(STATE)).totalCount).toBeGreaterThan(3);
});
