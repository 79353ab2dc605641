import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Where the embedded database keeps each of its files. */
export interface DataDirectory {
  root: string;
  cluster: string;
  /** Written by PostgreSQL. */
  pidFile: string;
  /** Written by Ambit: the mark of the postmaster it last started. */
  markFile: string;
  passwordFile: string;
  logFile: string;
}

export function dataDirectoryAt(path: string): DataDirectory {
  const root = resolve(path);
  return {
    root,
    cluster: join(root, 'postgres'),
    pidFile: join(root, 'postgres', 'postmaster.pid'),
    markFile: join(root, 'postgres-process'),
    passwordFile: join(root, 'postgres-password'),
    logFile: join(root, 'postgres.log'),
  };
}

export function createDataDirectory({ root }: DataDirectory): void {
  mkdirSync(root, { recursive: true, mode: 0o700 });
  // The directory may lie inside any project's working tree, and it holds a password.
  const ignoreFile = join(root, '.gitignore');
  if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, '*\n');
}

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // A file under /proc answers ESRCH when its process ends during the read.
    if (code === 'ENOENT' || code === 'ESRCH') return undefined;
    throw error;
  }
}

/** What PostgreSQL says about itself. The file outlives a crash, so it does not prove that anything runs. */
export function readPidFile(data: DataDirectory): { pid: number; port: number; ready: boolean } | undefined {
  const text = readIfPresent(data.pidFile);
  if (!text) return undefined;
  const lines = text.split('\n');
  return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}
