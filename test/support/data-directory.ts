import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from './process';

/** A data directory that does not exist yet, inside a folder that only its owner can enter. */
export class DataDirectory {
  readonly parent = mkdtempSync(join(tmpdir(), 'ambit-process-'));
  readonly path = join(this.parent, 'data');
  private readonly servers = [];

  async start(settings = {}) {
    const server = await startServer({ AMBIT_DATA_DIR: this.path, ...settings });
    this.servers.push(server);
    return server;
  }

  postmaster() {
    const lines = readFileSync(join(this.path, 'postgres', 'postmaster.pid'), 'utf8').split('\n');
    return { pid: Number(lines[0]), port: Number(lines[3]) };
  }

  async remove() {
    await Promise.all(this.servers.map((server) => server.stop()));
    rmSync(this.parent, { recursive: true, force: true });
  }
}
