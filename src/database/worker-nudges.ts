import type { WorkerEvents } from 'graphile-worker';

const LOOK_EVERY_MS = 500;
const AFTER_UNLOCKING_MS = [4, 12, 50];

/**
 * Wakes idle workers one at a time, and the next whenever one finds a job. Polling each for itself, hundreds of
 * them would keep the database busy with nothing to do.
 */
export function nudgeWorkers(events: WorkerEvents): void {
  events.once('pool:create', ({ workerPool }) => {
    let active = true;
    const nudge = (): void => {
      if (active) workerPool.nudge(1);
    };
    const looking = setInterval(nudge, LOOK_EVERY_MS).unref();
    events.once('pool:gracefulShutdown', () => {
      active = false;
      clearInterval(looking);
    });

    // A worker looks for its next job before the last one's named queue is unlocked, and nothing announces that.
    const followUps = new Map<number | null, NodeJS.Timeout>();
    const followUp = (queue: number, [pause, ...later]: readonly number[]): void => {
      const next = (): void => {
        nudge();
        followUp(queue, later);
      };
      if (pause === undefined) followUps.delete(queue);
      else followUps.set(queue, setTimeout(next, pause).unref());
    };
    events.on('job:start', ({ job }) => {
      clearTimeout(followUps.get(job.job_queue_id));
      followUps.delete(job.job_queue_id);
      // Once the job has begun, and counts towards its organization's share.
      setImmediate(nudge);
    });
    events.on('job:complete', ({ job }) => {
      if (job.job_queue_id !== null) followUp(job.job_queue_id, AFTER_UNLOCKING_MS);
    });
  });
}
