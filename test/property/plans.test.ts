import { compareExecutors } from '../support/executors';
import { buildLargeWorld, VIEWERS } from './large-world';
import { checkFilters, checkOrders, checkSearchAndFeed } from './list-checks';

compareExecutors();

let world;
beforeAll(async () => {
  world = await buildLargeWorld(1500);
});

describe.each(VIEWERS)('the viewer "%s"', (name) => {
  test('lists and counts what the reference does, in every order and archive state', () =>
    checkOrders(world, world.viewers[name]));

  test('filters, sorts and totals as the reference does', () =>
    checkFilters(world, world.viewers[name], { seed: VIEWERS.indexOf(name), numRuns: 20 }));

  test('searches and reads the feed within the same reach', () =>
    checkSearchAndFeed(world, world.viewers[name]));
});

test('a renamed record moves to its new place in the order by name', async () => {
  const { member } = world.viewers.alone;
  const id = await member.create('CONTACTS', { name: 'zzz' });
  await member.get('mutation ($id: ID!) { updateContact(id: $id, input: { name: "a" }) { id } }', { id });
  const { nodes } = await member.get(
    '{ contacts(first: 1, orderBy: [{ field: NAME }]) { nodes { id createdBy { id lastName } } } }',
  );
  expect(nodes).toEqual([{ id, createdBy: { id: member.id, lastName: 'User' } }]);
});
