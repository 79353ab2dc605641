import { idsOf, runAliased, sorted, TEAM_MODULES } from '../records/operations';
import { MODULES } from '../support/modules';
import { can, outcomeOfEntryChange, seesEntry } from './reference';

const SHEET = '{ totalCount totalMinutes nodes { id } }';

const sheetOf = (entries) => ({
  ids: sorted(idsOf(entries)),
  totalCount: entries.length,
  totalMinutes: entries.reduce((sum, { minutes }) => sum + minutes, 0),
});
const comparable = ({ nodes, ...totals }) => ({ ids: sorted(idsOf(nodes)), ...totals });

async function checkSheets(world, user, records) {
  const visible = world.entries.filter((entry) => seesEntry(user, entry));
  const on = (record) => visible.filter((entry) => entry.record === record);
  const filters = [
    ['', visible],
    ...world.users.map((other) => [`userId: "${other.id}"`, visible.filter((entry) => entry.user === other)]),
    ...records.map((record) => [`recordId: "${record.id}"`, on(record)]),
  ];
  const lists = await runAliased(
    user.client,
    'query',
    filters.map(([filter]) => `timeEntries(first: 200, filter: { ${filter} }) ${SHEET}`),
  );
  expect(lists.map(({ value, code }) => (value ? comparable(value) : code))).toEqual(
    filters.map(([, entries]) => sheetOf(entries)),
  );

  const reads = await runAliased(
    user.client,
    'query',
    records.map(
      ({ id, module }) => `record(id: "${id}") { ... on ${MODULES[module].type} { timeEntries ${SHEET} } }`,
    ),
  );
  expect(reads.map(({ value, code }) => [code, value && comparable(value.timeEntries)])).toEqual(
    records.map((record) => ['OK', can(user, 'read', record) ? sheetOf(on(record)) : null]),
  );
}

/** On each record, the user's own entry and one other are given the length that they already have. */
async function checkChanges(world, user, records) {
  const entries = records.flatMap((record, index) => {
    const other = world.users[index % world.users.length];
    return world.entries.filter((entry) => entry.record === record && [user, other].includes(entry.user));
  });
  const results = await runAliased(
    user.client,
    'mutation',
    entries.map(({ id, minutes }) => `updateTimeEntry(id: "${id}", input: { minutes: ${minutes} }) { id }`),
  );
  expect(results.map(({ code }) => code)).toEqual(entries.map((entry) => outcomeOfEntryChange(user, entry)));
}

export async function checkTimesheets(world, user) {
  const records = world.records.filter(({ module }) => TEAM_MODULES.includes(module));
  await checkSheets(world, user, records);
  await checkChanges(world, user, records);
}
