// Turns the console's .graphql files into typed documents, with GraphQL Code Generator.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { preset } from '@graphql-codegen/client-preset';
import { codegen } from '@graphql-codegen/core';
import { buildASTSchema, parse } from 'graphql';
import { root } from './run.mjs';
import { CONSOLE_TYPES } from './targets.mjs';

function read(location) {
  const rawSDL = readFileSync(join(root, location), 'utf8');
  return { location, rawSDL, document: parse(rawSDL) };
}

const OPERATIONS = 'src/console/operations';
const schema = read('schema.graphql').document;

const outputs = await preset.buildGeneratesSection({
  baseOutputDir: `${CONSOLE_TYPES}/`,
  schema,
  schemaAst: buildASTSchema(schema),
  documents: readdirSync(join(root, OPERATIONS)).map((name) => read(`${OPERATIONS}/${name}`)),
  presetConfig: { fragmentMasking: false },
  config: {
    enumsAsTypes: true,
    skipTypename: true,
    useTypeImports: true,
    avoidOptionals: { field: true },
    scalars: { Date: 'string', DateTime: 'string', Decimal: 'string', JSON: 'Record<string, unknown>' },
  },
  plugins: [],
  pluginMap: {},
});

// The preset's other files map source text to documents, which would put every operation in the bundle twice.
const documents = outputs.find(({ filename }) => filename.endsWith('graphql.ts'));
mkdirSync(join(root, CONSOLE_TYPES), { recursive: true });
writeFileSync(join(root, documents.filename), await codegen(documents));
