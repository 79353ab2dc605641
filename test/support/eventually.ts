import { setTimeout as sleep } from 'node:timers/promises';

/** Retries until the check stops throwing, and returns its value. The deadline only ends a hung test. */
export async function eventually(check, deadlineMs = 30_000) {
  const deadline = Date.now() + deadlineMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(25);
    }
  }
}
