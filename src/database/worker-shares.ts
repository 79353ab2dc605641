import type { Task } from 'graphile-worker';

/** A copy of the running job, with the attempt that it has just used given back. */
const PUT_BACK = `SELECT graphile_worker.reschedule_jobs(ARRAY[(graphile_worker.add_job(
    $1, $2, queue_name => $3, run_at => $4, priority => $5, flags => $6)).id], attempts => $7)`;

/** Keeps the jobs that carry the same flag from taking more than their share of one process's workers. */
export class WorkerShares {
  private readonly running = new Map<string, number>();

  constructor(private readonly share: number) {}

  /** The flags whose jobs a worker should leave in the queue for now. */
  exhausted(): string[] {
    return [...this.running].filter(([, count]) => count >= this.share).map(([flag]) => flag);
  }

  /** Workers fetch at the same time, so a job can still arrive past its share. It is put back. */
  limit(task: Task): Task {
    return async (payload, helpers) => {
      const { flags, task_identifier: name, run_at: runAt, priority, attempts } = helpers.job;
      const [flag] = Object.keys(flags ?? {});
      if (flag === undefined) {
        await task(payload, helpers);
      } else if (this.exhausted().includes(flag)) {
        const queue = await helpers.getQueueName();
        await helpers.query(PUT_BACK, [
          name,
          JSON.stringify(payload),
          queue,
          runAt,
          priority,
          [flag],
          attempts - 1,
        ]);
      } else {
        this.count(flag, 1);
        try {
          await task(payload, helpers);
        } finally {
          this.count(flag, -1);
        }
      }
    };
  }

  private count(flag: string, change: number): void {
    const count = (this.running.get(flag) ?? 0) + change;
    if (count > 0) this.running.set(flag, count);
    else this.running.delete(flag);
  }
}
