import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { OperatorError } from '../operator-error';
import { connectionUrl, prepareCluster } from './cluster';
import { createDataDirectory, dataDirectoryAt } from './data-directory';
import { isLocked, lockDataDirectory } from './lock';
import { findPort } from './server-process';
import { Supervisor } from './supervisor';

export interface EmbeddedPostgres {
  url: string;
  stop: () => Promise<void>;
}

/** Runs PostgreSQL on the data directory, creating both on first use. One Ambit at a time may do so. */
export async function startEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const data = dataDirectoryAt(dataDir);
  let unlock: (() => void) | undefined;
  try {
    createDataDirectory(data);
    unlock = await lockDataDirectory(data);
    const cluster = await prepareCluster(data);
    const port = await freePort();
    const url = connectionUrl(data, port);
    const supervisor = new Supervisor(cluster, port);
    await supervisor.start();
    let stopped: Promise<void> | undefined;
    return { url, stop: () => (stopped ??= supervisor.stop().finally(unlock)) };
  } catch (error) {
    unlock?.();
    throw explained(error);
  }
}

/** The URL of the PostgreSQL that a running Ambit keeps on the data directory, for commands run beside it. */
export function findRunningPostgres(dataDir: string): Promise<string | undefined> {
  const data = dataDirectoryAt(dataDir);
  try {
    const port = isLocked(data) ? findPort(data) : undefined;
    return Promise.resolve(port === undefined ? undefined : connectionUrl(data, port));
  } catch (error) {
    return Promise.reject(explained(error));
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A failed system call, such as a write to a folder that is read-only or full, is the operator's to mend. */
function explained(thrown: unknown): Error {
  const error = thrown as NodeJS.ErrnoException;
  if (!error.syscall) return error;
  return new OperatorError(`The embedded database is not usable: ${error.message}`, { cause: error });
}
