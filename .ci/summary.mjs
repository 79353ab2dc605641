// Usage: node .ci/summary.mjs <folder of jest's results, each named after its step> [failed step...]
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const [folder, ...failedSteps] = process.argv.slice(2);
const results = new Map(
  readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .map((file) => [basename(file, '.json'), JSON.parse(readFileSync(join(folder, file), 'utf8'))]),
);
const failuresIn = (result) => (result ? result.numFailedTests + result.numRuntimeErrorTestSuites : 0);
const total = (count) => [...results.values()].reduce((sum, result) => sum + count(result), 0);

const passed = total((result) => result.numPassedTests);
// A step that fails without a failed test counts as one failure, so a red run never reads "0 failed".
const failed = total(failuresIn) + failedSteps.filter((step) => failuresIn(results.get(step)) === 0).length;

for (const [step, result] of results)
  console.log(`${step}: ${result.numPassedTests} of ${result.numTotalTests} tests`);
if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
