import type { Logger } from 'pino';
import { startJobQueue, type Task } from '../database/job-queue';
import { features } from '../features';
import type { Job, Services } from '../features/api/context';
import type { Settings } from './settings';

/** Runs the features' queued tasks and the hourly sweep, until the returned function is called. */
export function startBackgroundWork(
  url: string,
  services: Services,
  settings: Settings,
  log: Logger,
): Promise<() => Promise<void>> {
  const tasks: Record<string, Task> = { sweep: () => services.gatehouse.sweep(settings.auditRetentionDays) };
  for (const [name, task] of features.flatMap((feature) => Object.entries(feature.tasks ?? {}))) {
    tasks[name] = (payload) => task(services, payload as Job);
  }
  return startJobQueue(url, tasks, 'sweep', log);
}
