// Writes schema.graphql from the code. It builds only the server, since the console is built from that file.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from './compile.mjs';
import { install } from './install.mjs';
import { root } from './run.mjs';
import { server } from './targets.mjs';

await install();
await compile([server]);
writeFileSync(
  join(root, 'schema.graphql'),
  execFileSync(process.execPath, [join(root, 'dist/src/cli/print-schema.js')]),
);
