import { type Logger, pino, stdTimeFunctions } from 'pino';

const BATCH_MS = 50;
const MAX_UNREAD_CHARACTERS = 4 * 2 ** 20;
const LAST_READ_MS = 2000;

/**
 * Lines of JSON on standard output. They are written in batches, since a system call for each would slow every request.
 * Pino's own destination would not do: it blocks the process while a pipe is full, and ends it when a disk is.
 */
export function createLog(level: string): Logger {
  let batch = '';
  let dropped = 0;

  function flush(): void {
    if (batch) process.stdout.write(batch);
    batch = '';
  }

  function write(line: string): void {
    if (dropped > 0 || process.stdout.writableLength > MAX_UNREAD_CHARACTERS) {
      dropped++;
      return;
    }
    if (!batch) setTimeout(flush, BATCH_MS);
    batch += line;
  }

  const output = { write, flush };
  const log = pino(
    { level, formatters: { level: (label) => ({ level: label }) }, timestamp: stdTimeFunctions.isoTime },
    output,
  );
  process.on('exit', flush);
  process.stdout.on('error', () => undefined);
  process.stdout.on('drain', () => {
    const lines = dropped;
    dropped = 0;
    if (lines > 0) log.error({ lines }, 'Lines of the log were dropped, because its reader fell behind');
  });
  return log;
}

/** Output that nobody reads would keep a stopped server's process alive. */
export function abandonUnreadLog(): void {
  setTimeout(() => {
    if (process.stdout.writableLength > 0) process.exit();
  }, LAST_READ_MS).unref();
}
