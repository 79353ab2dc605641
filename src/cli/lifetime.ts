export type CleanUp = (step: () => unknown) => void;

/** Runs `work`, then the steps that it registered, last first, however it ended. */
export async function withCleanUp<T>(work: (cleanUp: CleanUp) => Promise<T>): Promise<T> {
  const steps: (() => unknown)[] = [];
  const unwind = async (): Promise<void> => {
    try {
      await steps.pop()?.();
    } finally {
      if (steps.length > 0) await unwind();
    }
  };
  try {
    return await work((step) => steps.push(step));
  } finally {
    await unwind();
  }
}

/** The handlers stay in place, because npm passes on a Ctrl-C that the terminal has already delivered. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
    // npx passes a signal only to the shell that it started us in, which dies of it without passing it on.
    if (process.env.npm_lifecycle_event !== 'npx') return;
    const { ppid } = process;
    setInterval(() => {
      if (process.ppid !== ppid) resolve();
    }, 250).unref();
  });
}
