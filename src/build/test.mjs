import './build.mjs';
import { runNode } from './run.mjs';

await runNode('node_modules/jest/bin/jest.js', process.argv.slice(2), 'inherit');
