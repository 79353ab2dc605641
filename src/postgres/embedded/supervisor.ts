import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster';
import { launchPostmaster, stopPostmaster } from './server-process';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;

/** Keeps a postmaster running on one port, so that connection pools recover by themselves after a crash. */
export class Supervisor {
  private postmaster?: ChildProcess;
  private restarting?: Promise<void>;
  private readonly stopping = new AbortController();

  constructor(
    private readonly cluster: Cluster,
    private readonly port: number,
  ) {}

  async start(): Promise<void> {
    this.postmaster = await launchPostmaster(this.cluster, this.port);
    process.once('exit', this.signalPostmaster);
    this.postmaster.once('exit', () => {
      process.off('exit', this.signalPostmaster);
      this.restarting = this.restart();
    });
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.restarting;
    await stopPostmaster(this.cluster.data);
  }

  /** For an Ambit that exits without calling `stop`, as on an uncaught exception. */
  private readonly signalPostmaster = (): void => {
    this.postmaster?.kill('SIGINT');
  };

  private async restart(): Promise<void> {
    const { signal } = this.stopping;
    for (let pause = FIRST_PAUSE_MS; !signal.aborted; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        await sleep(pause, undefined, { signal });
        await this.start();
        return;
      } catch {
        // PostgreSQL's log holds the reason, and it may pass, as a full disk does.
      }
    }
  }
}
