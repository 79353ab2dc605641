// Usage: node .ci/summary.mjs <jest's JSON result> [failed step...]
import { existsSync, readFileSync } from 'node:fs';

const [resultFile, ...failedSteps] = process.argv.slice(2);
const result = existsSync(resultFile) ? JSON.parse(readFileSync(resultFile, 'utf8')) : undefined;

const passed = result?.numPassedTests ?? 0;
const failedTests = result ? result.numFailedTests + result.numRuntimeErrorTestSuites : 0;
// A step that fails without a failed test counts as one failure, so a red run never reads "0 failed".
const failed = failedTests + failedSteps.filter((step) => step !== 'test' || failedTests === 0).length;

if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
