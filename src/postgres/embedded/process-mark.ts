import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { type DataDirectory, readIfPresent } from './data-directory';

/**
 * Names one process working on one data directory, or nothing if the process has ended.
 *
 * A pid alone will not do: the system reuses it, and a copy of the directory carries the original's pids.
 * So the mark also covers the moment the process began and the directory's inode.
 */
export function markOf(pid: number, data: DataDirectory): string | undefined {
  const began = process.platform === 'linux' ? startFromProc(pid) : startFromPs(pid);
  if (began === undefined) return undefined;
  const { dev, ino } = statSync(data.root, { bigint: true });
  return `${pid}-${createHash('sha256').update([began, dev, ino].join()).digest('hex').slice(0, 16)}`;
}

export function pidOf(mark: string): number {
  return Number.parseInt(mark, 10);
}

export function isRunning(mark: string, data: DataDirectory): boolean {
  return markOf(pidOf(mark), data) === mark;
}

// Both readers treat a zombie as ended: a container without an init process never collects it.
function startFromProc(pid: number): string | undefined {
  const stat = readIfPresent(`/proc/${pid}/stat`);
  if (!stat) return undefined;
  const fieldsAfterName = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, ticksSinceBoot] = [fieldsAfterName[0], fieldsAfterName[19]];
  if (state === 'Z') return undefined;
  return [readIfPresent('/proc/sys/kernel/random/boot_id'), ticksSinceBoot].join();
}

function startFromPs(pid: number): string | undefined {
  const { stdout } = spawnSync('/bin/ps', ['-o', 'state=,lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    env: { LC_ALL: 'C', TZ: 'UTC' },
  });
  const [state, ...began] = stdout.trim().split(/\s+/);
  return !state || state.startsWith('Z') ? undefined : began.join(' ');
}
