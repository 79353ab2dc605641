// npm runs this before it packs the project, and after it installs the dependencies of a clone.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from './compile.mjs';
import { install } from './install.mjs';
import { root } from './run.mjs';

if (['pack', 'publish'].includes(process.env.npm_command)) await install();

// An install with --omit=dev has no build tools, on purpose.
if (existsSync(join(root, 'node_modules', 'vite'))) await compile();
