import { existsSync } from 'node:fs';
import { join } from 'node:path';
import './build.mjs';
import { matchesLock } from './install.mjs';
import { root, run } from './run.mjs';

// The peer needs a later Node than Ambit does, so the whole benchmark runs on the one that bench/ installs.
const node = join(root, 'bench/node_modules/node/bin/node');
// npm's warnings that the peer does not fit the Node that installs it are therefore left out.
if (!existsSync(node) || !matchesLock('bench'))
  await run('npm', ['ci', '--prefix', 'bench', '--ignore-scripts=false', '--loglevel=error']);
await run(node, ['dist/bench/main.js', ...process.argv.slice(2)], 'inherit');
