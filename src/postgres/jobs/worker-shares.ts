import type { JobHelpers, Task } from 'graphile-worker';
import { z } from 'zod';

export const WORKERS_PER_ORGANIZATION = 8;

/** An organization may hold one worker for each this many that are free, so its share shrinks as others get busy. */
const FREE_PER_WORKER_HELD = 16;

/** A copy of the running job, with the attempt that it has just used given back. */
const PUT_BACK = `SELECT graphile_worker.reschedule_jobs(ARRAY[(graphile_worker.add_job(
    $1, $2, queue_name => $3, run_at => $4, priority => $5, flags => $6)).id], attempts => $7)`;

const ownedJob = z.object({ organizationId: z.string() });

/** Divides the workers that one process has for one task among the organizations. */
export class WorkerShares {
  private readonly held = new Map<string, number>();
  private free: number;

  constructor(
    private readonly taskName: string,
    workers: number,
  ) {
    this.free = workers;
  }

  /** The flags whose jobs a worker should leave in the queue for now. */
  exhausted(): string[] {
    if (this.free === 0) return [this.taskName];
    return [...this.held.keys()].filter((owner) => !this.admits(owner)).map((owner) => this.flagOf(owner));
  }

  /**
   * A job can arrive past its share: workers fetch at the same time, and a job need not be queued with flags.
   * It is put back, with the flags that keep it in the queue until there is room.
   */
  limit(task: Task): Task {
    return async (payload, helpers) => {
      const owner = ownedJob.parse(payload).organizationId;
      if (!this.admits(owner)) return this.putBack(owner, helpers);
      this.count(owner, 1);
      try {
        await task(payload, helpers);
      } finally {
        this.count(owner, -1);
      }
    };
  }

  private admits(owner: string): boolean {
    const share = Math.min(WORKERS_PER_ORGANIZATION, Math.floor(this.free / FREE_PER_WORKER_HELD));
    return this.free > 0 && (this.held.get(owner) ?? 0) < Math.max(1, share);
  }

  private flagOf(owner: string): string {
    return `${this.taskName} ${owner}`;
  }

  private async putBack(owner: string, helpers: JobHelpers): Promise<void> {
    const { payload, run_at: runAt, priority, attempts } = helpers.job;
    await helpers.query(PUT_BACK, [
      this.taskName,
      JSON.stringify(payload),
      await helpers.getQueueName(),
      runAt,
      priority,
      [this.taskName, this.flagOf(owner)],
      attempts - 1,
    ]);
  }

  private count(owner: string, change: number): void {
    const count = (this.held.get(owner) ?? 0) + change;
    if (count > 0) this.held.set(owner, count);
    else this.held.delete(owner);
    this.free -= change;
  }
}
