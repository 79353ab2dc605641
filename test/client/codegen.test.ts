import { execFile } from 'node:child_process';
import { mkdtemp, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { preset } from '@graphql-codegen/client-preset';
import { codegen } from '@graphql-codegen/core';
import { buildASTSchema, parse } from 'graphql';
import { integrate } from '../integrations/operations';
import { Organization } from '../support/organization';

const ROOT = join(__dirname, '../..');
const node = (args, options) => promisify(execFile)(process.execPath, args, options);

const OPERATIONS = `
  mutation AddDeal($input: CreateDealInput!) { createDeal(input: $input) { id } }
  query Deals($filter: DealFilter) { deals(filter: $filter) { totalCount nodes { name amount } } }
  subscription Changes { recordChanged { kind record { __typename ... on Deal { amount } } } }`;

const CLIENT = `
  import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
  import { print } from 'graphql';
  import { AddDealDocument, type ChangesSubscription, DealsDocument } from './graphql';

  export async function run<Data, Variables>(document: TypedDocumentNode<Data, Variables>, variables: NoInfer<Variables>): Promise<Data> {
    const response = await fetch(process.env.AMBIT + '/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: 'Bearer ' + process.env.KEY },
      body: JSON.stringify({ query: print(document), variables }),
    });
    return ((await response.json()) as { data: Data }).data;
  }

  export const amountIn = ({ recordChanged: { record } }: ChangesSubscription) =>
    record?.__typename === 'Deal' ? record.amount : null;

  void (async () => {
    await run(AddDealDocument, { input: { name: 'Roof', amount: '10.50' } });
    await run(AddDealDocument, { input: { name: 'Door', amount: '1.00' } });
    const { deals } = await run(DealsDocument, { filter: { amount: { gte: '5' } } });
    console.log(JSON.stringify(deals?.nodes.map(({ name, amount }) => [name.toUpperCase(), amount?.length])));
  })();`;

/** Each is compiled as a file of its own, and must fail with this message. */
const MISTAKES = [
  ["run(AddDealDocument, { input: { amount: '1.00' } })", "Property 'name' is missing"],
  ["run(AddDealDocument, { input: { name: 'Roof', amount: 1 } })", "'number' is not assignable"],
  ['run(DealsDocument, {}).then(({ deals }) => deals?.nodes[0].id)', "Property 'id' does not exist"],
  // Any field that can be hidden must be checked for null.
  ['run(DealsDocument, {}).then(({ deals }) => deals?.nodes[0].amount.length)', "possibly 'null'"],
];

let folder, diagnostics;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'ambit-codegen-'));
  await symlink(await realpath(join(ROOT, 'node_modules')), join(folder, 'node_modules'));
  const schema = parse(await readFile(join(ROOT, 'schema.graphql'), 'utf8'));
  const outputs = await preset.buildGeneratesSection({
    baseOutputDir: `${folder}/`,
    schema,
    schemaAst: buildASTSchema(schema),
    documents: [{ location: 'operations.graphql', rawSDL: OPERATIONS, document: parse(OPERATIONS) }],
    config: {
      strictScalars: true,
      scalars: { Decimal: 'string', Date: 'string', DateTime: 'string', JSON: 'unknown' },
    },
    presetConfig: {},
    plugins: [],
    pluginMap: {},
  });
  for (const output of outputs) await writeFile(output.filename, await codegen(output));

  const imports =
    "import { run } from './client'; import { AddDealDocument, DealsDocument } from './graphql';";
  await writeFile(join(folder, 'client.ts'), CLIENT);
  for (const [index, [code]] of MISTAKES.entries())
    await writeFile(join(folder, `mistake${index}.ts`), `${imports}\n${code};`);
  const compilerOptions = {
    strict: true,
    module: 'node20',
    lib: ['ES2023'],
    types: ['node'],
    skipLibCheck: true,
  };
  await writeFile(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));

  const { stdout } = await node([require.resolve('typescript/bin/tsc'), '--pretty', 'false'], {
    cwd: folder,
  }).catch((failure) => failure);
  diagnostics = stdout.split(/\n(?=\S)/);
});
afterAll(() => rm(folder, { recursive: true, force: true }));

test('a client written against the generated types compiles and runs', async () => {
  const { admin, builtIn } = await Organization.create();
  const { url, token } = await integrate(admin, builtIn.DEFAULT_USER);

  const { stdout } = await node(['client.js'], { cwd: folder, env: { AMBIT: url, KEY: token } });

  expect(diagnostics.filter((line) => !line.startsWith('mistake'))).toEqual([]);
  expect(JSON.parse(stdout)).toEqual([['ROOF', 5]]);
});

test.each(MISTAKES.map((mistake, index) => [...mistake, index]))(
  '%s does not compile',
  (_, message, index) => {
    expect(diagnostics.filter((line) => line.startsWith(`mistake${index}.ts`))).toEqual([
      expect.stringContaining(message),
    ]);
  },
);
