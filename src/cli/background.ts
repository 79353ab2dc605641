import type { Logger } from 'pino';
import { startJobQueue, type Task } from '../database/job-queue';
import { features } from '../features';
import type { Job, Services } from '../features/api/context';

const HOURLY_SWEEP = '17 * * * * sweep ?max=1';

/** Runs the features' queued tasks and the hourly sweep, until the returned function is called. */
export function startBackgroundWork(
  url: string,
  services: Services,
  log: Logger,
): Promise<() => Promise<void>> {
  const tasks: Record<string, Task> = { sweep: () => services.gatehouse.sweep() };
  for (const [name, task] of features.flatMap((feature) => Object.entries(feature.tasks ?? {}))) {
    tasks[name] = (payload) => task(services, payload as Job);
  }
  return startJobQueue(url, tasks, HOURLY_SWEEP, log);
}
