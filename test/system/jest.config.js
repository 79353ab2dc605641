/** @type {import('jest').Config} */
module.exports = {
  ...require('../browser/jest.config'),
  roots: ['<rootDir>/test/system'],
  testTimeout: 900_000,
};
