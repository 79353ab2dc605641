import { Logger as WorkerLogger, run, runMigrations, type TaskList } from 'graphile-worker';
import { Pool } from 'pg';
import type { Logger } from 'pino';

/** A task that throws is tried again, with growing pauses, for about four days. */
export type Task = (payload: unknown) => Promise<void>;

const CONCURRENCY = 24;

/** Every task gives up on its peer well before this, so a job held longer belongs to a process that died. */
const ABANDONED_AFTER = '30 seconds';
const RECLAIM_EVERY_MS = 5000;

/** A failed job is retried, so it is a warning. The queue's routine messages are not worth a line each. */
const loggerFor = (log: Logger | undefined): WorkerLogger =>
  new WorkerLogger(() => (level, message) => {
    if (['error', 'warning'].includes(level)) log?.warn(message.split('\n', 1)[0]);
  });

export function migrateJobQueue(connectionString: string): Promise<void> {
  return runMigrations({ connectionString, logger: loggerFor(undefined), noPreparedStatements: true });
}

/** Works off the queue until the returned function is called. The task `hourly` also runs now and every hour. */
export async function startJobQueue(
  url: string,
  tasks: TaskList,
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

  const runner = await run({
    pgPool: pool,
    taskList: tasks,
    crontab: `17 * * * * ${hourly} ?max=1`,
    concurrency: CONCURRENCY,
    pollInterval: 2000,
    noHandleSignals: true,
    noPreparedStatements: true,
    logger: loggerFor(log),
  });

  await runner.addJob(hourly, {}, { jobKey: hourly, maxAttempts: 1 });

  // Left alone, graphile-worker would wait four hours before it retried the jobs of a killed process.
  const reclaiming = setInterval(() => {
    const reclaim = `SELECT graphile_worker.force_unlock_workers(array_agg(locked_by)) FROM graphile_worker.jobs
      WHERE locked_at < now() - interval '${ABANDONED_AFTER}' HAVING count(*) > 0`;
    pool.query(reclaim).catch(lost);
  }, RECLAIM_EVERY_MS);

  return async () => {
    clearInterval(reclaiming);
    await runner.stop();
    await pool.end();
  };
}
