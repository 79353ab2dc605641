import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { eventually } from '../support/eventually';

/** A reader's terminal: one bash, whose functions, variables and background jobs last from one example to the next. */
export class Terminal {
  private readonly bash;
  private readonly closed;
  private hasClosed = false;
  private stderr = '';
  output = '';

  constructor(folder: string, variables: Record<string, string> = {}) {
    // Node's pipes are sockets, on which /dev/stderr cannot be opened, so `cat` gives bash a real one.
    this.bash = spawn('bash', ['-c', 'exec bash -e -o pipefail 2> >(cat >&2)'], {
      cwd: folder,
      env: { PATH: process.env.PATH, HOME: process.env.HOME, ...variables },
      detached: true,
    });
    this.bash.stdout.setEncoding('utf8').on('data', (text) => (this.output += text));
    this.bash.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.closed = once(this.bash, 'close').then(() => (this.hasClosed = true));
  }

  /** Types commands, and does not wait for them. */
  type(commands: string) {
    this.bash.stdin.write(`${commands}\n`);
  }

  /** Waits until the text has been printed. A command that fails ends bash, and the wait. */
  async printed(text: string) {
    const { bash } = this;
    await eventually(() => expect(this.output.includes(text) || bash.exitCode !== null).toBe(true), 120_000);
    if (!this.output.includes(text)) throw new Error(`A command failed:\n${this.output}\n${this.stderr}`);
  }

  /** Runs commands to their end, and gives what they printed. */
  async run(commands: string) {
    const start = this.output.length;
    const mark = randomUUID();
    this.type(`${commands}\necho ${mark}`);
    await this.printed(`${mark}\n`);
    return this.output.slice(start, this.output.indexOf(mark));
  }

  /** Ends bash and all that it started. */
  async close() {
    if (!this.hasClosed) process.kill(-this.bash.pid, 'SIGTERM');
    await this.closed;
  }
}
