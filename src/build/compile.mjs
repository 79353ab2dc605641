import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, runNode } from './run.mjs';
import { targets } from './targets.mjs';

/** Builds the targets whose inputs have changed. It compares content, because git does not keep file times. */
export async function compile(wanted = targets) {
  for (const target of wanted) {
    const hashFile = join(root, 'dist', '.hashes', target.name);
    const outputs = target.outputs.map((path) => join(root, path));
    const hash = hashInputs(target);
    if ([hashFile, ...outputs].every(existsSync) && readFileSync(hashFile, 'utf8') === hash) continue;

    console.error(`Building ${target.name}…`);
    for (const path of [hashFile, ...outputs]) rmSync(path, { recursive: true, force: true });
    const [script, ...args] = target.command;
    await runNode(script, args);
    mkdirSync(dirname(hashFile), { recursive: true });
    writeFileSync(hashFile, hash);
  }
}

function hashInputs({ inputs, except }) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap((path) => filesUnder(path, except))) {
    hash.update(`\0${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

function filesUnder(path, except) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats || except.includes(path)) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`, except));
}
