import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { CleanUp } from '../src/cli/lifetime';

export const BENCH_SOURCES = join(__dirname, '../../bench');

export interface Server {
  readonly url: string;
  residentMegabytes(): number;
}

/** All three run on the Node that runs the benchmark, in production mode. */
async function start(cleanUp: CleanUp, args: string[], settings: Record<string, string>): Promise<Server> {
  const env = {
    PATH: process.env.PATH,
    NODE_ENV: 'production',
    AMBIT_SIGNUP: 'open',
    PORT: '0',
    ...settings,
  };
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  cleanUp(() => child.kill() && ended);

  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', function findUrl(chunk: Buffer) {
      const [, found] = /is ready at (http:\/\/\S+)/.exec((output += chunk.toString())) ?? [];
      if (!found) return;
      child.stdout.off('data', findUrl).resume();
      resolve(found);
    });
    void ended.then(() => reject(new Error(`${args.join(' ')} ended before it was ready: ${output}`)));
  });
  const residentMegabytes = (): number =>
    Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024);
  return { url, residentMegabytes };
}

/** The request log and the rate limit stay on, the limit above what one caller sends here. */
export const startAmbit = (cleanUp: CleanUp, url: string, rateLimit = '1000000'): Promise<Server> =>
  start(cleanUp, [join(__dirname, '../src/cli/main.js'), 'serve'], {
    DATABASE_URL: url,
    AMBIT_RATE_LIMIT: rateLimit,
  });

export const startPeer = (cleanUp: CleanUp, url: string): Promise<Server> =>
  start(cleanUp, [join(BENCH_SOURCES, 'peer/server.mjs')], { DATABASE_URL: url });

export const startFloor = (cleanUp: CleanUp, url: string, casesFile: string): Promise<Server> =>
  start(cleanUp, [join(__dirname, 'floor/server.js')], { DATABASE_URL: url, CASES_FILE: casesFile });
