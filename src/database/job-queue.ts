import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger as WorkerLogger, run, runMigrations, type Runner } from 'graphile-worker';
import { Pool } from 'pg';
import type { Logger } from 'pino';
import { WorkerShares } from './worker-shares';

/** A task that throws is tried again, with growing pauses, for about four days. */
export type Task = (payload: unknown) => Promise<void>;

const CONCURRENCY = 24;
/** Jobs are flagged with their organization if they wait on a peer of its choice. */
export const WORKERS_PER_ORGANIZATION = 8;

/** Every task gives up on its peer well before this, so a job held longer belongs to a process that died. */
const ABANDONED_AFTER = '30 seconds';
const RECLAIM_EVERY_MS = 5000;
const RESTART_AFTER_MS = 1000;
const NUDGES_MS = [4, 12, 50, 300];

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

/**
 * A worker looks for its next job before the last one's named queue is unlocked, and nothing announces the
 * unlocking. Without a nudge, each job of such a queue would wait for the next poll.
 */
function keepQueuesMoving({ events }: Runner): void {
  const nudges = new Map<number | null, NodeJS.Timeout>();
  let running = true;
  events.on('pool:gracefulShutdown', () => (running = false));
  events.on('job:start', ({ job }) => {
    clearTimeout(nudges.get(job.job_queue_id));
    nudges.delete(job.job_queue_id);
  });
  events.on('job:complete', ({ job: { job_queue_id: queue }, worker }) => {
    const nudgeAfter = ([pause, ...later]: readonly number[]): void => {
      const nudge = (): void => {
        if (running) worker.workerPool.nudge(1);
        nudgeAfter(later);
      };
      if (pause === undefined) nudges.delete(queue);
      else nudges.set(queue, setTimeout(nudge, pause).unref());
    };
    if (queue !== null) nudgeAfter(NUDGES_MS);
  });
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
  });
  const lost = (error: Error): void => log.warn(`The job queue lost a database connection: ${error.message}`);
  pool.on('error', lost).on('connect', (client) => client.on('error', lost));

  const shares = new WorkerShares(WORKERS_PER_ORGANIZATION);
  const start = async (): Promise<Runner> => {
    const started = await run({
      pgPool: pool,
      taskList: Object.fromEntries(Object.entries(tasks).map(([name, task]) => [name, shares.limit(task)])),
      forbiddenFlags: () => shares.exhausted(),
      crontab: `17 * * * * ${hourly} ?max=1`,
      concurrency: CONCURRENCY,
      pollInterval: 2000,
      noHandleSignals: true,
      noPreparedStatements: true,
      logger: loggerFor(log),
      // Unbatched, a failure to record a job's end is an unhandled rejection, which ends the process.
      preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    });
    keepQueuesMoving(started);
    return started;
  };

  // Left alone, graphile-worker would wait four hours before it retried the jobs of a killed process.
  const reclaim = (): Promise<unknown> =>
    pool
      .query(
        `SELECT graphile_worker.force_unlock_workers(array_agg(locked_by)) FROM graphile_worker.jobs
        WHERE locked_at < now() - interval '${ABANDONED_AFTER}' HAVING count(*) > 0`,
      )
      .catch(lost);
  await reclaim();

  let runner: Runner | undefined = await start();
  await runner.addJob(hourly, {}, { jobKey: hourly, maxAttempts: 1 });
  const reclaiming = setInterval(() => void reclaim(), RECLAIM_EVERY_MS);

  // A runner gives up when it cannot record a job's end, as during an outage of the database.
  const stopping = new AbortController();
  const stopped = once(stopping.signal, 'abort');
  const supervise = async (): Promise<void> => {
    for (;;) {
      await Promise.race([stopped, runner?.promise.catch(lost)]);
      await sleep(RESTART_AFTER_MS, undefined, { signal: stopping.signal }).catch(() => undefined);
      if (stopping.signal.aborted) return;
      runner = undefined;
      try {
        runner = await start();
      } catch (error) {
        lost(error as Error);
      }
    }
  };
  const supervising = supervise();

  return async () => {
    clearInterval(reclaiming);
    stopping.abort();
    await supervising;
    // It refuses if it has stopped by itself.
    await runner?.stop().catch(() => undefined);
    await pool.end();
  };
}
