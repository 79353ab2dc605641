import type { Job, WorkerEvents } from 'graphile-worker';
import type { Pool } from 'pg';

const RENEW_EVERY_MS = 2000;
const LAPSES_AFTER = '30 seconds';

/** A gap this long between renewals means that the database was away, perhaps for every server. */
const CONTACT_LOST_MS = 10_000;
/** After such a gap, the other servers get this long to renew before their silence counts against them. */
const GRACE_MS = 6000;

/** Both statements pass over a row that is being changed, and so never wait: it is seen again in a moment. */
const unblocked = (table: string, condition: string, assignments: string): string =>
  `UPDATE graphile_worker.${table} SET ${assignments}
  WHERE id IN (SELECT id FROM graphile_worker.${table} WHERE ${condition} FOR NO KEY UPDATE SKIP LOCKED)`;

const renewal = (table: string, ids: string): string =>
  unblocked(
    table,
    `(id, locked_by) IN (SELECT * FROM unnest(${ids}::bigint[], $3::text[]))`,
    'locked_at = now()',
  );

const release = (table: string): string =>
  unblocked(table, `locked_at < now() - interval '${LAPSES_AFTER}'`, 'locked_at = NULL, locked_by = NULL');

const RENEW = `WITH jobs AS (${renewal('_private_jobs', '$1')}) ${renewal('_private_job_queues', '$2')}`;
const RECLAIM = `WITH jobs AS (${release('_private_jobs')}) ${release('_private_job_queues')}`;

/**
 * Makes a lease of graphile-worker's lock, which by itself lasts four hours. A server renews the locks of the jobs
 * that it is running, however long they take, and frees those that nobody renews. No session holds anything, so
 * it works through a pooler. graphile-worker has no function for either step, hence its private tables.
 */
export class JobLeases {
  private readonly running = new Set<Job>();
  private renewedAt = -Infinity;
  private inContactSince = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly onError: (error: Error) => void,
  ) {}

  follow(events: WorkerEvents): void {
    events.on('job:start', ({ job }) => this.running.add(job));
    events.on('job:complete', ({ job }) => this.running.delete(job));
  }

  start(): void {
    const beat = async (): Promise<void> => {
      await this.renewAndReclaim().catch(this.onError);
      this.timer?.refresh();
    };
    this.timer = setTimeout(() => void beat(), RENEW_EVERY_MS).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async renewAndReclaim(): Promise<void> {
    const jobs = [...this.running];
    await this.query(RENEW, [
      jobs.map((job) => job.id),
      jobs.map((job) => job.job_queue_id),
      jobs.map((job) => job.locked_by),
    ]);
    const now = performance.now();
    if (now - this.renewedAt > CONTACT_LOST_MS) this.inContactSince = now;
    this.renewedAt = now;
    if (this.timer && now - this.inContactSince >= GRACE_MS) await this.query(RECLAIM, []);
  }

  /** A connection that has gone silent must not cost a live server its leases. */
  private async query(text: string, values: unknown[]): Promise<void> {
    const statement = { text, values, query_timeout: CONTACT_LOST_MS };
    await this.pool.query(statement);
  }
}
