import type { WorkerEvents, WorkerPool } from 'graphile-worker';

const LOOK_EVERY_MS = 500;
const AFTER_UNLOCKING_MS = [4, 12, 50];
/** As many as the pool has connections beside the one that listens. */
const LOOKING_AT_ONCE = 3;

const ENOUGH_ARE_LOOKING = new Error('Enough workers are looking for a job');

/**
 * Has a few idle workers at a time look for jobs, and wakes another whenever one finds a job. Left to look each for
 * itself, hundreds of them would keep the database busy with nothing to do.
 */
export class WorkerNudges {
  private workers: WorkerPool | undefined;
  private looking = 0;
  private turnedAway = false;
  private readonly followUps = new Map<number | null, NodeJS.Timeout>();

  constructor(events: WorkerEvents) {
    events.once('pool:create', ({ workerPool }) => {
      this.workers = workerPool;
      const polling = setInterval(() => this.nudge(), LOOK_EVERY_MS).unref();
      events.once('pool:gracefulShutdown', () => {
        this.workers = undefined;
        clearInterval(polling);
      });
    });
    events.on('worker:getJob:empty', () => this.endLook());
    events.on('worker:getJob:error', ({ error }) => {
      if (error !== ENOUGH_ARE_LOOKING) this.endLook();
    });
    events.on('job:start', ({ job }) => {
      this.endLook();
      clearTimeout(this.followUps.get(job.job_queue_id));
      this.followUps.delete(job.job_queue_id);
      // Once the job has begun, and counts towards its organization's share.
      setImmediate(() => this.nudge());
    });
    events.on('job:complete', ({ job }) => {
      if (job.job_queue_id !== null) this.followUp(job.job_queue_id, AFTER_UNLOCKING_MS);
    });
  }

  /** Call it as a worker sets out to look. If it throws, that worker goes back to sleep without a statement. */
  beginLook(): void {
    if (this.looking < LOOKING_AT_ONCE) {
      this.looking++;
      return;
    }
    this.turnedAway = true;
    throw ENOUGH_ARE_LOOKING;
  }

  /** Whoever was turned away may have been woken for a job that is too new for the others to have seen. */
  private endLook(): void {
    if (--this.looking > 0 || !this.turnedAway) return;
    this.turnedAway = false;
    setImmediate(() => this.nudge());
  }

  /** A worker looks for its next job before the last one's named queue is unlocked, and nothing announces that. */
  private followUp(queue: number, [pause, ...later]: readonly number[]): void {
    const next = (): void => {
      this.nudge();
      this.followUp(queue, later);
    };
    if (pause === undefined) this.followUps.delete(queue);
    else this.followUps.set(queue, setTimeout(next, pause).unref());
  }

  private nudge(): void {
    this.workers?.nudge(1);
  }
}
