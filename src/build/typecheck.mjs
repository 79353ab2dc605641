import { runNode } from './run.mjs';
import { webApps } from './targets.mjs';

for (const project of ['.', 'src/client', ...webApps.map((app) => `src/${app}`)]) {
  await runNode('node_modules/typescript/bin/tsc', ['--noEmit', '--project', project], 'inherit');
}
