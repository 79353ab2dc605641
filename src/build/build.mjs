// Brings node_modules and dist up to date. It runs in a fresh clone, so it may import only Node's own modules.
import { compile } from './compile.mjs';
import { install } from './install.mjs';

await install();
await compile();
