import { randomInt } from 'node:crypto';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../operator-error';
import type { DataDirectory } from './data-directory';
import { isRunning, markOf, pidOf } from './process-mark';

const PREFIX = 'ambit-lock-';
const ATTEMPTS = 5;

/**
 * Takes the data directory for this process and returns the function that gives it back.
 *
 * Each contender writes a claim of its own and then looks for others, so of two at least one sees the other.
 * Unlike a single lock file, this has no race over who removes the claim of a process that was killed.
 */
export async function lockDataDirectory(data: DataDirectory): Promise<() => void> {
  const own = markOf(process.pid, data);
  if (!own) throw new OperatorError('The embedded database needs /proc. Mount it, or set DATABASE_URL.');
  if (existsSync(claimFile(own, data))) throw inUse(own, data);
  const release = (): void => rmSync(claimFile(own, data), { force: true });

  for (let attempt = 1; ; attempt++) {
    writeFileSync(claimFile(own, data), '');
    const others = claims(data).filter((mark) => mark !== own);
    const rival = others.find((mark) => isRunning(mark, data));
    if (!rival) {
      for (const stale of others) rmSync(claimFile(stale, data), { force: true });
      return release;
    }
    release();
    if (attempt === ATTEMPTS) throw inUse(rival, data);
    // Two that start together may both withdraw. A random pause lets one of them win.
    await sleep(randomInt(10, 80));
  }
}

export function isLocked(data: DataDirectory): boolean {
  return existsSync(data.root) && claims(data).some((mark) => isRunning(mark, data));
}

function claims(data: DataDirectory): string[] {
  return readdirSync(data.root)
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => name.slice(PREFIX.length));
}

function claimFile(mark: string, data: DataDirectory): string {
  return join(data.root, PREFIX + mark);
}

function inUse(holder: string, data: DataDirectory): OperatorError {
  return new OperatorError(
    `The data directory ${data.root} is in use by another Ambit (process ${pidOf(holder)}). ` +
      'Stop it, or set AMBIT_DATA_DIR to another folder.',
  );
}
