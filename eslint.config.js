const js = require('@eslint/js');
const { defineConfig, globalIgnores } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

// Each layer may import only those after it.
const layers = ['cli', 'server', 'features', 'database', 'access'];

const bannedPackages = {
  access: ['graphql', 'type-graphql', 'typeorm', 'pg'],
  database: ['graphql', 'type-graphql'],
  features: ['pg'],
};

const layerRules = layers.map((layer, position) => {
  const above = [...layers.slice(0, position), 'client', 'console', 'graphiql'];
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join('|')})/`, message: `Imports run one way: ${layers.join(' → ')}.` },
  ];
  if (layer === 'features') {
    patterns.push({
      regex: '/database/(connection|sql)$',
      message: 'Features reach data through the scoped store, never through a connection or SQL.',
    });
  }
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { paths: bannedPackages[layer] ?? [], patterns }] },
  };
});

module.exports = defineConfig(
  globalIgnores(['dist', '.ambit', 'coverage', 'src/*/generated']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}', 'migrations/*.ts', 'bench/**/*.ts', 'ormconfig.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // type-graphql's classes describe shapes; plain objects fill them.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  ...layerRules,
  {
    files: ['src/{access,database,features,server,cli}/**/*.ts'],
    ignores: ['src/access/text.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'normalize', message: 'It can take quadratic time. Use `composed` of access/text.' },
      ],
    },
  },
  {
    files: ['src/{client,console,graphiql}/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: `^(\\.\\./)+(${layers.join('|')})/`, message: 'Browser code knows only the API.' },
          ],
        },
      ],
    },
  },
  {
    files: ['test/**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
);
