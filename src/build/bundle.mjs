// Usage: node src/build/bundle.mjs <web app>
import { join } from 'node:path';
import { build } from 'vite';
import { root } from './run.mjs';

const app = process.argv[2];

// Under any other value, such as the `test` of a test run, Vite bundles React's development build.
process.env.NODE_ENV = 'production';

await build({
  configFile: false,
  root: join(root, 'src', app),
  // Assets find each other by relative paths, so the build works below any proxy's prefix.
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: join(root, 'dist', 'web', app),
    emptyOutDir: true,
    reportCompressedSize: false,
    // GraphiQL's editor is a few megabytes however it is split.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: {
      // React libraries carry directives such as "use client", which mean nothing in a browser bundle.
      onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log),
    },
  },
});
