import { buildLargeWorld, VIEWERS } from './large-world';
import { checkFilters, checkOrders, checkSearchAndFeed } from './list-checks';

// Large enough to outlast the planner's later budgets, and to have too many sums to read.
let world;
beforeAll(async () => {
  world = await buildLargeWorld(60_000);
});

test.each(VIEWERS)('the viewer "%s" gets what the reference does from 60,000 records', async (name) => {
  const viewer = world.viewers[name];
  await checkOrders(world, viewer);
  await checkFilters(world, viewer, { seed: 10 + VIEWERS.indexOf(name), numRuns: 10 });
  await checkSearchAndFeed(world, viewer);
});
