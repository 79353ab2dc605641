import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { exampleIn, ReadersProject } from '../support/manual';
import { Organization } from '../support/organization';

const project = new ReadersProject();
afterAll(() => project.remove());

const node = async (...args) => {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd: project.folder }).catch(
    (failure) => failure,
  );
  return (stdout + stderr).trim();
};

test("the manual's Apollo Client set-up runs as it is printed", async () => {
  const { admin } = await Organization.create();
  await admin.create('DEALS', { name: 'Oven' });
  project.write('connect.mjs', exampleIn('clients.md'));
  const program = project.write(
    'program.mjs',
    `import { gql } from '@apollo/client';
    import { connect } from './connect.mjs';
    const query = gql('{ deals { nodes { ... on BusinessRecord { name } } } }');
    const { data } = await connect(...process.argv.slice(2)).query({ query });
    console.log(data.deals.nodes[0].name);`,
  );
  expect(await node(program, admin.url, admin.token)).toBe('Oven');
});

test("the set-up's types fit Apollo Client's", async () => {
  const file = project.write(
    'typed.mts',
    `import { InMemoryCache } from '@apollo/client';
    import { cacheConfig } from 'ambit';
    new InMemoryCache(cacheConfig);`,
  );
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node20'];
  expect(await node(require.resolve('typescript/bin/tsc'), ...options, file)).toBe('');
});

test('importing the package loads no server and no library, and its files can be imported by path', async () => {
  const script = `require('ambit');
    console.log(Object.keys(require.cache).filter((file) => !file.includes('/dist/client/')));
    for (const path of ['package.json', 'schema.graphql', 'dist/src/cli/main.js'])
      require.resolve('ambit/' + path);`;
  expect(await node('--eval', script)).toBe('[]');
});
