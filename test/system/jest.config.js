/** @type {import('jest').Config} */
module.exports = {
  ...require('../../jest.config'),
  rootDir: '../..',
  testMatch: ['<rootDir>/test/system/**/*.test.ts', '**/*.slow.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 900_000,
};
