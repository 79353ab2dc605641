import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PROGRAMS = '/usr/lib/postgresql/15/bin';
const NOBODY = 65_534;

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A cluster of Debian's PostgreSQL 15, whose ICU is newer than the embedded one's. */
export class Postgres15 {
  readonly folder = mkdtempSync(join(tmpdir(), 'ambit-postgres-'));
  readonly data = join(this.folder, 'data');
  port: number;

  constructor() {
    chmodSync(this.folder, 0o777);
  }

  /** As the cluster's owner, who cannot be root. */
  run(program: string, ...args: string[]) {
    execFileSync(program, args, {
      ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }),
      cwd: this.folder,
      env: { PATH: `${PROGRAMS}:/usr/bin:/bin` },
      stdio: 'pipe',
    });
  }

  create() {
    this.run(
      'initdb',
      '-D',
      this.data,
      '-U',
      'ambit',
      '-A',
      'trust',
      '-E',
      'UTF8',
      '--locale=C.UTF-8',
      '--no-sync',
    );
    return this;
  }

  async start(options = '') {
    this.port = await freePort();
    const all = `-p ${this.port} -k ${this.folder} -c listen_addresses=127.0.0.1 -c fsync=off ${options}`;
    this.run('pg_ctl', 'start', '-w', '-D', this.data, '-l', 'log', '-o', all);
    return this;
  }

  url(database = 'postgres') {
    return `postgres://ambit@127.0.0.1:${this.port}/${database}`;
  }

  remove() {
    if (this.port) this.run('pg_ctl', 'stop', '-D', this.data, '-m', 'immediate');
    rmSync(this.folder, { recursive: true });
  }
}
