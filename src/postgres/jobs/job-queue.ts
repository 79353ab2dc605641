import { EventEmitter, once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  Logger as WorkerLogger,
  run,
  runMigrations,
  type Runner,
  type TaskList,
  type WorkerEvents,
} from 'graphile-worker';
import { Pool } from 'pg';
import type { Logger } from 'pino';
import { reconnectWhenReadOnly } from '../connecting/failover';
import { JobLeases } from './job-leases';
import { WorkerNudges } from './worker-nudges';
import { WorkerShares } from './worker-shares';

export interface Task {
  /**
   * If it throws, it is tried again, with growing pauses, for about four days. It must stop waiting for its peer
   * once `abandoned` is aborted.
   */
  readonly run: (payload: unknown, abandoned: AbortSignal) => Promise<void>;
  /** How many of its jobs a process runs at once. They are shared out by the payload's `organizationId`. */
  readonly workers?: number;
}

/** For the tasks that have no workers of their own. */
const COMMON_WORKERS = 2;
const RESTART_AFTER_MS = 1000;
const PATIENCE_AT_STOP_MS = 20_000;
/** Workers are nudged instead. */
const POLL_EVERY_MS = 86_400_000;

const QUEUE_ONCE = `SELECT FROM graphile_worker.add_job($1, '{}', job_key => $1, max_attempts => 1)`;

/** A failed job is retried, so it is a warning. The queue's routine messages are not worth a line each. */
const loggerFor = (log: Logger | undefined): WorkerLogger =>
  new WorkerLogger(() => (level, message) => {
    // The pool is small on purpose: tasks wait on their peers, not on it.
    if (message.includes('maxPoolSize')) return;
    if (['error', 'warning'].includes(level)) log?.warn(message.split('\n', 1)[0]);
  });

export function migrateJobQueue(connectionString: string): Promise<void> {
  return runMigrations({ connectionString, logger: loggerFor(undefined), noPreparedStatements: true });
}

function shareOut(
  tasks: Readonly<Record<string, Task>>,
  abandoned: AbortSignal,
): { taskList: TaskList; concurrency: number; forbiddenFlags: () => string[] } {
  const taskList: TaskList = {};
  const allShares: WorkerShares[] = [];
  let concurrency = COMMON_WORKERS;
  for (const [name, { run: runTask, workers = 0 }] of Object.entries(tasks)) {
    const task = (payload: unknown): Promise<void> => runTask(payload, abandoned);
    const shares = workers > 0 ? new WorkerShares(name, workers) : undefined;
    if (shares) allShares.push(shares);
    taskList[name] = shares?.limit(task) ?? task;
    concurrency += workers;
  }
  return { taskList, concurrency, forbiddenFlags: () => allShares.flatMap((shares) => shares.exhausted()) };
}

/** Works off the queue until the returned function is called. The task `hourly` also runs now and every hour. */
export async function startJobQueue(
  url: string,
  tasks: Readonly<Record<string, Task>>,
  hourly: string,
  log: Logger,
): Promise<() => Promise<void>> {
  const pool = new Pool({
    connectionString: url,
    max: 4,
    application_name: 'ambit jobs',
    connectionTimeoutMillis: 5000,
    // Or a few statements to a silent database would stop the queue for good.
    query_timeout: 30_000,
    keepAlive: true,
  });
  reconnectWhenReadOnly(pool);
  const lost = (error: Error): void => log.warn(`The job queue lost a database connection: ${error.message}`);
  pool.on('error', lost).on('connect', (client) => client.on('error', lost));

  const abandoning = new AbortController();
  setMaxListeners(0, abandoning.signal);
  const work = shareOut(tasks, abandoning.signal);
  const leases = new JobLeases(pool, lost);
  const runners = new Set<Runner>();
  let givenUp: Promise<unknown> = Promise.resolve();

  const start = async (): Promise<Runner> => {
    const events = new EventEmitter() as WorkerEvents;
    const shuttingDown = once(events, 'pool:gracefulShutdown');
    leases.follow(events);
    const nudges = new WorkerNudges(events);
    const runner = await run({
      ...work,
      // The one hook that runs before each look for a job.
      forbiddenFlags: () => {
        nudges.beginLook();
        return work.forbiddenFlags();
      },
      events,
      pgPool: pool,
      crontab: `17 * * * * ${hourly} ?max=1`,
      pollInterval: POLL_EVERY_MS,
      noHandleSignals: true,
      noPreparedStatements: true,
      logger: loggerFor(log),
      // Unbatched, a failure to record a job's end is an unhandled rejection, which ends the process.
      preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    });
    runners.add(runner);
    const ended = runner.promise.catch(lost).then(() => runners.delete(runner));
    givenUp = Promise.race([shuttingDown, ended]);
    return runner;
  };
  try {
    // The runner comes last, so that a failure leaves none behind.
    await pool.query(QUEUE_ONCE, [hourly]);
    await start();
  } catch (error) {
    await pool.end();
    throw error;
  }
  leases.start();

  // A runner gives up when it cannot record a job's end, as during an outage of the database. Its last jobs may
  // take minutes, so the next runner does not wait for them.
  const stopping = new AbortController();
  const stopped = once(stopping.signal, 'abort');
  const supervise = async (): Promise<void> => {
    for (;;) {
      await Promise.race([stopped, givenUp]);
      await sleep(RESTART_AFTER_MS, undefined, { signal: stopping.signal }).catch(() => undefined);
      if (stopping.signal.aborted) return;
      await start().catch(lost);
    }
  };
  const supervising = supervise();

  return async () => {
    const patience = setTimeout(() => abandoning.abort(), PATIENCE_AT_STOP_MS);
    stopping.abort();
    await supervising;
    // One that is stopping by itself refuses to be stopped.
    await Promise.allSettled([...runners].flatMap((runner) => [runner.stop(), runner.promise]));
    clearTimeout(patience);
    leases.stop();
    await pool.end();
  };
}
