import { fileURLToPath } from 'node:url';
import './build.mjs';

// The server runs in this process, so the signals that npm passes on reach it directly.
const main = new URL('../../dist/src/cli/main.js', import.meta.url);
process.argv.splice(1, 1, fileURLToPath(main), 'serve');
process.setSourceMapsEnabled(true);
await import(main);
