import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

/** Lines of JSON on standard output. They are written in batches, since a system call for each would slow every request. */
export function createLog(level: string): Logger {
  const output = destination({ dest: 1, sync: true, minLength: 8192, periodicFlush: 50 });
  process.on('exit', () => output.flushSync());
  return pino(
    { level, formatters: { level: (label) => ({ level: label }) }, timestamp: stdTimeFunctions.isoTime },
    output,
  );
}
