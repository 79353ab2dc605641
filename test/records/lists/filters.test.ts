import { Organization } from '../../support/organization';
import { ALL_MODULES, listNames, listQuery, privately, sorted, UNKNOWN_ID, walkPages } from '../operations';
import { OWN_FIELDS, sampleValues } from '../own-fields';

describe('in every module', () => {
  let admin, manager;
  const statuses = {};
  const matches = async (module, filter) => sorted(await listNames(admin, module, { filter }));

  beforeAll(async () => {
    const organization = await Organization.create();
    admin = organization.admin;
    manager = await organization.member(organization.builtIn.MANAGER);
    for (const module of ALL_MODULES) {
      const [low, high] = await admin.get(`{ statuses(module: ${module}) { id } }`);
      statuses[module] = { low: low.id, high: high.id };
      await admin.create(module, {
        name: 'high',
        description: 'Upper bound',
        statusId: high.id,
        assigneeIds: [admin.id, manager.id],
        ...sampleValues(module, 'high'),
      });
      await manager.create(module, { name: 'empty' });
      await admin.create(module, {
        name: 'low',
        description: 'Lower bound',
        statusId: low.id,
        assigneeIds: [admin.id],
        ...sampleValues(module, 'low'),
      });
    }
  });

  test.each(OWN_FIELDS)('$module is filtered by $field', async ({ module, field, kind, low, high }) => {
    const cases = [
      [{ isNull: true }, ['empty']],
      [{ isNull: false }, ['high', 'low']],
    ];
    if (kind !== 'dateTime') cases.push([{ eq: low }, ['low']]);
    if (kind === 'text') cases.push([{ in: [high, 'other'] }, ['high']], [{ contains: 'LDER 1' }, ['low']]);
    else
      cases.push(
        [{ gte: high }, ['high']],
        [{ lte: low }, ['low']],
        [{ gte: low, lte: high }, ['high', 'low']],
      );
    for (const [condition, names] of cases) {
      expect([condition, await matches(module, { [field]: condition })]).toEqual([condition, names]);
    }
  });

  test.each(OWN_FIELDS)('$module is ordered by $field, nulls last', async ({ module, sortField }) => {
    const ordered = async (direction) =>
      (await walkPages(admin, listQuery(module), { orderBy: [{ field: sortField, direction }] }, 1)).map(
        ({ name }) => name,
      );
    expect(await ordered(undefined)).toEqual(['low', 'high', 'empty']);
    expect(await ordered('DESC')).toEqual(['high', 'low', 'empty']);
  });

  test.each(ALL_MODULES)('%s is filtered by the shared fields', async (module) => {
    for (const [filter, names] of [
      [{ name: { in: ['low', 'empty'] } }, ['empty', 'low']],
      [{ description: { contains: 'upper' } }, ['high']],
      [{ description: { isNull: true } }, ['empty']],
      [{ statusId: { eq: statuses[module].low } }, ['low']],
      [{ statusId: { in: Object.values(statuses[module]) } }, ['high', 'low']],
      [{ createdById: { eq: manager.id } }, ['empty']],
      [{ assigneeId: { eq: manager.id } }, ['high']],
      [{ assigneeId: { in: [admin.id, manager.id] } }, ['high', 'low']],
      [{ assigneeId: { isNull: true } }, ['empty']],
      [{ assigneeId: { isNull: false } }, ['high', 'low']],
    ]) {
      expect([filter, await matches(module, filter)]).toEqual([filter, names]);
    }
  });

  test.each(['createdAt', 'updatedAt'])(
    'the bounds of %s include the time that a record shows',
    async (field) => {
      const { nodes } = await admin.get(listQuery('DEALS', `name ${field}`));
      const time = nodes.find(({ name }) => name === 'empty')[field];
      expect(await matches('DEALS', { [field]: { gte: time } })).toEqual(['empty', 'low']);
      expect(await matches('DEALS', { [field]: { lte: time } })).toEqual(['empty', 'high']);
    },
  );

  const named = (name) => ({ name: { eq: name } });

  test.each([
    [{}, ['empty', 'high', 'low']],
    [{ name: null, and: null, or: null, amount: { eq: null, isNull: null } }, ['empty', 'high', 'low']],
    [{ and: [] }, ['empty', 'high', 'low']],
    [{ or: [{}, named('low')] }, ['empty', 'high', 'low']],
    [{ or: [] }, []],
    [{ name: { in: [] } }, []],
    [{ assigneeId: { in: [] } }, []],
    [{ name: { eq: 'low', contains: 'h' } }, []],
    [{ name: { contains: 'w' }, description: { contains: 'bound' } }, ['low']],
    [{ or: [named('low'), named('empty')] }, ['empty', 'low']],
    [{ or: [named('low'), named('empty')], amount: { isNull: false } }, ['low']],
    [{ and: [{ or: [named('low'), named('high')] }, { or: [named('high'), named('empty')] }] }, ['high']],
    [{ or: [{ and: [named('low'), { amount: { gte: 1000 } }] }, named('empty')] }, ['empty']],
    [{ statusId: { eq: UNKNOWN_ID } }, []],
    [
      {
        or: ['statusId', 'createdById', 'assigneeId', 'contactId'].map((key) => ({
          [key]: { eq: 'not an id' },
        })),
      },
      [],
    ],
    [{ or: [{ createdById: { in: ['not an id', UNKNOWN_ID] } }, named('low')] }, ['low']],
  ])('%j matches %j', async (filter, names) => {
    expect(await matches('DEALS', filter)).toEqual(names);
  });
});

describe('on text', () => {
  const NAMES = [
    'Żółta Łódź',
    'ΑΘΗΝΑ',
    'Москва',
    '東京商事',
    '100% wool',
    '100 wool',
    'a_b',
    'axb',
    'C:\\files',
    "O'Neil",
  ];
  let organization, admin;

  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    for (const name of NAMES) await admin.create('CONTACTS', { name });
  });

  test.each([
    ['żÓŁTA łÓDŹ', ['Żółta Łódź']],
    ['θην', ['ΑΘΗΝΑ']],
    ['МОСК', ['Москва']],
    ['京商', ['東京商事']],
    ['%', ['100% wool']],
    ['0% w', ['100% wool']],
    ['_', ['a_b']],
    ['\\', ['C:\\files']],
    ["'", ["O'Neil"]],
    ['.*', []],
  ])('contains %j finds %j', async (contains, names) => {
    expect(await listNames(admin, 'CONTACTS', { filter: { name: { contains } } })).toEqual(names);
  });

  test('in takes each value as it is', async () => {
    const filter = { name: { in: ['C:\\files', "O'Neil", '"a_b",axb', '{axb}', 'NULL'] } };
    expect(sorted(await listNames(admin, 'CONTACTS', { filter }))).toEqual(['C:\\files', "O'Neil"]);
  });

  test('an alternative never reaches beyond the scope, the module or the organization', async () => {
    await (await Organization.create()).admin.create('CONTACTS', { name: 'axb' });
    const member = await organization.memberWith(privately('CONTACTS'));
    await member.create('DEALS', { name: 'axb' });
    await member.create('CONTACTS', { name: 'Mine' });
    const filter = { or: [{ name: { eq: 'Mine' } }, { name: { eq: 'axb' } }] };
    expect(await listNames(member, 'CONTACTS', { filter })).toEqual(['Mine']);
    expect(await listNames(admin, 'CONTACTS', { filter })).toEqual(['Mine', 'axb']);
  });
});
