// The order of the code. In each list, a folder may import only those after it.
const ORDERS = [
  ['src', ['cli', 'server', 'features', 'store', 'postgres', 'fairness', 'access']],
  [
    'src/features',
    ['transfer', 'integrations', 'insight', 'workplace', 'records', 'identity', 'roles', 'catalog', 'api'],
  ],
  ['src/access', ['editing', 'deciding']],
];

const BROWSER = '^src/(console|graphiql|client)/';
const anyOf = (names) => `(${names.join('|')})`;
const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const orderRules = ORDERS.flatMap(([parent, folders]) =>
  folders
    .slice(1)
    .map((folder, index) =>
      forbid(
        'order',
        `Imports in ${parent} run one way: ${folders.join(' → ')}.`,
        { path: `^${parent}/${folder}/` },
        { path: `^${parent}/${anyOf(folders.slice(0, index + 1))}/` },
      ),
    ),
);

// A folder that has no place in its order would be bound by none of it.
const placeRules = ORDERS.flatMap(([parent, folders]) => {
  const placed = parent === 'src' ? [...folders, 'build', 'console', 'graphiql', 'client'] : folders;
  const unplaced = { path: `^${parent}/(?!${anyOf(placed)}/)[^/]+/` };
  const comment = `Give this folder its place in the order of ${parent}, in .dependency-cruiser.js.`;
  return [forbid('unplaced', comment, unplaced, {}), forbid('unplaced', comment, {}, unplaced)];
});

const packageRules = Object.entries({
  '(access|fairness)': ['graphql', 'type-graphql', 'typeorm', 'pg'],
  '(store|postgres)': ['graphql', 'type-graphql'],
  '(server|features)': ['pg'],
}).map(([folder, packages]) =>
  forbid(
    'packages',
    'This layer knows nothing of that package.',
    { path: `^src/${folder}/` },
    { path: `node_modules/(@types/)?${anyOf(packages)}/` },
  ),
);

/** @type {import('dependency-cruiser').IConfiguration} */
module.exports = {
  forbidden: [
    forbid('no-circle', 'Imports of types count too.', {}, { circular: true }),
    ...orderRules,
    ...placeRules,
    ...packageRules,
    forbid(
      'only-the-product',
      'What runs in production needs nothing that builds, tests or measures it.',
      { path: '^src/(?!build/)' },
      { path: '^(src/build|test|bench)/' },
    ),
    forbid(
      'through-the-store',
      'Data is reached through the store, never through a connection or SQL.',
      { path: '^src/(features|server)/' },
      { path: '^src/postgres/', pathNot: '^src/postgres/errors' },
    ),
    forbid(
      'only-the-api',
      'Browser code knows only the API.',
      { path: BROWSER },
      { path: '^src/', pathNot: '^src/$1/' },
    ),
    forbid('no-browser-code', 'The server only serves its files.', { pathNot: BROWSER }, { path: BROWSER }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '/generated/' },
  },
};
