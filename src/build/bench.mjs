import { existsSync } from 'node:fs';
import { join } from 'node:path';
import './build.mjs';
import { root, run } from './run.mjs';

// The peer needs a later Node than Ambit does, so the whole benchmark runs on the one that bench/ installs.
const node = join(root, 'bench/node_modules/node/bin/node');
if (!existsSync(node)) await run('npm', ['ci', '--prefix', 'bench', '--ignore-scripts=false']);
await run(node, ['dist/bench/main.js', ...process.argv.slice(2)], 'inherit');
