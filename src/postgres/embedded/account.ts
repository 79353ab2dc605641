import { type ChildProcess, spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { closeSync, lchownSync, openSync, readdirSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { OperatorError } from '../operator-error';

/** The system account that runs PostgreSQL in place of root, which PostgreSQL refuses. */
export interface Account {
  uid: number;
  gid: number;
}

/** Nothing for an ordinary user, who runs PostgreSQL as themselves. */
export function chooseAccount(cluster: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const account = lookUp('postgres') ?? lookUp('nobody');
  if (account) return account;
  throw new OperatorError(
    'PostgreSQL cannot run as root, and there is no "postgres" or "nobody" account. Start Ambit as another user.',
  );
}

/** initdb insists on the name of whoever runs it, which a container's arbitrary user id lacks. PostgreSQL does not. */
export function requireUserName(): void {
  try {
    userInfo();
  } catch {
    throw new OperatorError(
      `The embedded database cannot be created by user id ${String(process.getuid?.())}, which has no entry in /etc/passwd. ` +
        'Add one, start Ambit as a user who has one, or set DATABASE_URL.',
    );
  }
}

function lookUp(name: string): Account | undefined {
  const [uid, gid] = ['-u', '-g'].map((flag) => spawnSync('id', [flag, name], { encoding: 'utf8' }));
  if (uid?.status !== 0 || gid?.status !== 0) return undefined;
  return { uid: Number(uid.stdout), gid: Number(gid.stdout) };
}

export function handOver(folder: string, { uid, gid }: Account): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) handOver(path, { uid, gid });
    else lchownSync(path, uid, gid);
  }
  lchownSync(folder, uid, gid);
}

/** Keeps the operator's `PG*` variables and Ambit's secrets away from PostgreSQL's programs. */
export function spawnOptionsFor(account: Account | undefined): SpawnOptions {
  return { ...account, cwd: '/', env: { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' } };
}

interface Invocation {
  program: string;
  account: Account | undefined;
  /** The folder the program works in. `args` receives the path by which the program reaches it. */
  folder: string;
  args: (folder: string) => string[];
  logFile: string;
}

/**
 * The account may be unable to enter a parent of the folder, such as root's home. Rather than loosen that
 * parent, we open the folder and let the program reach it through the descriptor it inherits.
 *
 * The program gets a process group of its own, so Ctrl-C reaches only Ambit, which can finish its requests
 * before it stops the database.
 */
export function spawnAs({ program, account, folder, args, logFile }: Invocation): ChildProcess {
  const log = openSync(logFile, 'a', 0o600);
  const inherited = account && process.platform === 'linux' ? [openSync(folder, 'r')] : [];
  try {
    return spawn(program, args(inherited.length > 0 ? '/proc/self/fd/3' : folder), {
      ...spawnOptionsFor(account),
      detached: true,
      stdio: ['ignore', log, log, ...inherited],
    });
  } finally {
    for (const descriptor of [log, ...inherited]) closeSync(descriptor);
  }
}
