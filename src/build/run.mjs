import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const SIGNALS = ['SIGINT', 'SIGTERM'];

/**
 * Runs a program in the project's folder, and ends this process if it fails or is interrupted.
 * Its output goes to standard error by default, because `npm pack` reports on standard output.
 */
export async function run(program, args, stdio = ['ignore', process.stderr, process.stderr]) {
  const child = spawn(program, args, { cwd: root, stdio });
  let interruption;
  const forward = (signal) => {
    interruption = signal;
    child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status, killedBy] = await once(child, 'exit');
  for (const signal of SIGNALS) process.off(signal, forward);

  const signal = interruption ?? killedBy;
  if (signal) process.exit(128 + constants.signals[signal]);
  if (status !== 0) process.exit(status);
}

export function runNode(script, args, stdio) {
  return run(process.execPath, [script, ...args], stdio);
}
