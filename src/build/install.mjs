import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

/** Installs the locked dependencies, unless they are there already. */
export async function install() {
  // A linked node_modules belongs to another checkout, and `npm ci` would empty it.
  const linked = lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink();
  if (linked || matchesLock('.')) return;

  console.error('Installing dependencies…');
  await run('npm', [
    'ci',
    '--include=dev',
    '--include=optional',
    // No dependency needs its install script, and our own `prepare` would start this build again.
    '--ignore-scripts',
    // Otherwise inherited from an outer command, such as `npm pack --dry-run`.
    '--dry-run=false',
    '--global=false',
  ]);
}

export function matchesLock(folder) {
  // npm writes this file last, so an interrupted install has none.
  const installed = packagesIn(join(folder, 'node_modules/.package-lock.json'));
  return Object.entries(packagesIn(join(folder, 'package-lock.json'))).every(
    ([path, { version, optional }]) => {
      if (path === '') return true;
      return installed[path] ? installed[path].version === version : optional;
    },
  );
}

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}
