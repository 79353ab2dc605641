import { idsOf, runAliased, sorted } from '../records/operations';
import { MODULES } from '../support/modules';
import { asInput, CUSTOM_FIELD, CUSTOM_KEY, fieldsOf, ownFieldOf } from './fields';
import { fieldAccess, isClosed, mayUseField, outcomeOf, readableBy } from './reference';

/** The value as GraphQL source, whose keys have no quotes. */
const literal = (value) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:');

async function checkValues(user, module, records) {
  const { type, list } = MODULES[module];
  const own = ownFieldOf(module).field;
  const withAccess = (access) =>
    sorted(fieldsOf(module).filter((field) => fieldAccess(user, module, field) === access));
  const hidden = withAccess('HIDDEN');

  const { data, errors, extensions } = await user.client.request(
    `{ ${list}(archived: ALL) { nodes { id description ${own} custom permissions { hiddenFields readOnlyFields } } } }`,
  );

  expect(errors).toBeUndefined();
  const shown = data[list].nodes.map(({ permissions, ...node }) => ({
    ...node,
    hidden: sorted(permissions.hiddenFields),
    readOnly: sorted(permissions.readOnlyFields),
  }));
  expect(shown.toReversed()).toEqual(
    records.map(({ id, values }) => ({
      id,
      description: null,
      [own]: null,
      custom: {},
      ...asInput(Object.fromEntries(Object.entries(values).filter(([field]) => !hidden.includes(field)))),
      hidden,
      readOnly: withAccess('READ'),
    })),
  );
  expect(sorted(extensions?.redacted ?? [])).toEqual(
    records.length > 0 ? hidden.map((field) => `${type}.${field}`) : [],
  );
}

/** Every record has every value, so each of these finds all the readable records or betrays nothing. */
async function checkInference(user, module, records) {
  const own = ownFieldOf(module);
  const list = (parameters) => `${MODULES[module].list}(archived: ALL, ${parameters})`;
  const search = (text) => `search(archived: ALL, modules: [${module}], text: "${text}")`;
  const probes = [
    ['description', list('filter: { description: { contains: "details" } }')],
    [own.field, list(`filter: { or: [{ ${own.field}: { eq: "${own.low}" } }] }`)],
    [own.field, list(`orderBy: [{ field: ${own.sortField} }]`)],
    [CUSTOM_FIELD, list(`filter: { and: [{ custom: [{ key: "${CUSTOM_KEY}", contains: "remark" }] }] }`)],
    [own.field, list(`filter: { not: { ${own.field}: { isNull: true } } }`)],
    [CUSTOM_FIELD, list(`orderBy: [{ field: CUSTOM, key: "${CUSTOM_KEY}" }]`)],
    [CUSTOM_FIELD, search('rémark record')],
    ...(own.kind === 'text' ? [[own.field, search(own.low)]] : []),
  ];

  const results = await runAliased(
    user.client,
    'query',
    probes.map(([, probe]) => `${probe} { totalCount nodes { id } }`),
  );

  const found = results.map(({ value, code }) =>
    value ? [value.totalCount, sorted(idsOf(value.nodes))] : code,
  );
  probes.forEach(([field, probe], index) => {
    const whenHidden = probe.startsWith('search') ? [0, []] : 'FORBIDDEN';
    const expected = mayUseField(user, module, field, 'read')
      ? [records.length, sorted(idsOf(records))]
      : whenHidden;
    expect({ probe, found: found[index] }).toEqual({ probe, found: expected });
  });
}

/** Every record has the same amount, if its module's restricted field is one. */
async function checkTotals(user, module, records) {
  const { field, kind, low } = ownFieldOf(module);
  const totals = (groupBy) =>
    `${MODULES[module].list}(archived: ALL) { totals(groupBy: "${groupBy}") { count sums { field value } } }`;
  const groupable = kind === 'decimal' ? [CUSTOM_FIELD] : [CUSTOM_FIELD, field];
  const [byCreator, ...byFields] = await runAliased(
    user.client,
    'query',
    ['createdBy', ...groupable].map(totals),
  );
  const countIn = ({ value, code }) => value?.totals.reduce((sum, { count }) => sum + count, 0) ?? code;
  const sees = (name) => mayUseField(user, module, name, 'read');

  expect(countIn(byCreator)).toBe(records.length);
  expect(byFields.map(countIn)).toEqual(groupable.map((name) => (sees(name) ? records.length : 'FORBIDDEN')));
  for (const { count, sums } of byCreator.value.totals)
    expect(sums).toEqual(
      kind === 'decimal' && sees(field) ? [{ field, value: (count * Number(low)).toFixed(2) }] : [],
    );
}

/** Writes the values that a record already has, so every user meets the same world. */
async function checkWrites(user, module, records) {
  const record = records.find((candidate) => outcomeOf(user, 'edit', candidate) === 'OK');
  if (!record) return;
  const fields = fieldsOf(module);
  const results = await runAliased(
    user.client,
    'mutation',
    fields.map(
      (field) =>
        `update${MODULES[module].type}(id: "${record.id}", input: ${literal(asInput({ [field]: record.values[field] }))}) { id }`,
    ),
  );
  expect(results.map(({ code }, index) => [fields[index], code])).toEqual(
    fields.map((field) => [field, mayUseField(user, module, field, 'write') ? 'OK' : 'FORBIDDEN']),
  );
}

export async function checkFields(world, user) {
  for (const module of world.modules.filter((name) => !isClosed(user, name))) {
    const records = readableBy(user, world.records).filter((record) => record.module === module);
    await checkValues(user, module, records);
    await checkInference(user, module, records);
    await checkTotals(user, module, records);
    await checkWrites(user, module, records);
  }
}
