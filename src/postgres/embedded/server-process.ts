import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../operator-error';
import { spawnAs } from './account';
import type { Cluster } from './cluster';
import { type DataDirectory, readIfPresent, readPidFile } from './data-directory';
import { isRunning, markOf, pidOf } from './process-mark';

const POLL_MS = 20;
const PATIENCE_MS = 30_000;

const SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  shared_buffers: '256MB',
  random_page_cost: '1.1',
  // Compiling a plan takes longer than running any of Ambit's statements.
  jit: 'off',
  // Failed statements can quote field values, and Ambit reports them itself.
  log_min_messages: 'log',
  log_min_error_statement: 'panic',
  log_checkpoints: 'off',
};

/** Starts a postmaster in place of any earlier one, and returns once it accepts connections. */
export async function launchPostmaster(cluster: Cluster, port: number): Promise<ChildProcess> {
  const { data } = cluster;
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    await stopPostmaster(data);
    const logStart = statSync(data.logFile, { throwIfNoEntry: false })?.size ?? 0;
    const postmaster = await spawnPostmaster(cluster, port);
    if (await becomesReady(postmaster, data)) return postmaster;

    const log = readFileSync(data.logFile).subarray(logStart).toString();
    // The children of a killed postmaster hold its memory until they notice that it is gone.
    if (!log.includes('pre-existing shared memory block') || Date.now() > deadline) {
      const reason = /(?:FATAL|PANIC): +(.*)/.exec(log)?.[1] ?? 'it ended at once';
      throw new OperatorError(`The embedded PostgreSQL did not start: ${reason}. See ${data.logFile}.`);
    }
    await sleep(250);
  }
}

/** Stops the postmaster last started on this data, even by an Ambit that has since been killed. */
export async function stopPostmaster(data: DataDirectory): Promise<void> {
  const mark = readIfPresent(data.markFile);
  if (mark === undefined) return;
  // SIGINT asks for a checkpoint first. SIGQUIT does not, and the next start replays the log instead.
  const ended = (await endsOn('SIGINT', mark, data)) || (await endsOn('SIGQUIT', mark, data));
  if (!ended) throw new OperatorError(`The embedded PostgreSQL (process ${pidOf(mark)}) does not stop.`);

  // PostgreSQL would take a zombie, or a new process with the same pid, for a running server.
  // A pid file that names a postmaster someone else started is left for PostgreSQL to judge.
  const named = readPidFile(data)?.pid;
  if (named === undefined || named === pidOf(mark)) rmSync(data.pidFile, { force: true });
  rmSync(data.markFile, { force: true });
}

/** The port of the postmaster that Ambit started on this data, if it accepts connections. */
export function findPort(data: DataDirectory): number | undefined {
  const mark = readIfPresent(data.markFile);
  const state = readPidFile(data);
  return mark && isRunning(mark, data) && state?.ready ? state.port : undefined;
}

async function spawnPostmaster({ data, binaries, account }: Cluster, port: number): Promise<ChildProcess> {
  const options = Object.entries({ ...SETTINGS, port }).map(([name, value]) => `--${name}=${value}`);
  const postmaster = spawnAs({
    program: binaries.postgres,
    account,
    folder: data.cluster,
    logFile: data.logFile,
    args: (folder) => ['-D', folder, ...options],
  });
  const mark = postmaster.pid && markOf(postmaster.pid, data);
  if (mark) writeFileSync(data.markFile, mark, { flush: true });
  await once(postmaster, 'spawn');
  return postmaster;
}

/** Has no deadline, because recovery after a crash takes as long as it takes. */
async function becomesReady(postmaster: ChildProcess, data: DataDirectory): Promise<boolean> {
  while (postmaster.exitCode === null && postmaster.signalCode === null) {
    const state = readPidFile(data);
    if (state?.ready && state.pid === postmaster.pid) return true;
    await sleep(POLL_MS);
  }
  return false;
}

async function endsOn(signal: NodeJS.Signals, mark: string, data: DataDirectory): Promise<boolean> {
  try {
    if (isRunning(mark, data)) process.kill(pidOf(mark), signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
  const deadline = Date.now() + PATIENCE_MS;
  while (isRunning(mark, data)) {
    if (Date.now() > deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}
