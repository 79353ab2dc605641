import { createReadStream, createWriteStream } from 'node:fs';
import { access, rename, rm } from 'node:fs/promises';
import { restoreBackup } from '../database/backup/restore-backup';
import { writeBackup } from '../database/backup/write-backup';
import { OperatorError } from '../database/operator-error';
import { databaseSchema, withConnection } from './database';
import type { Settings } from './settings';

const explainFileError =
  (verb: string, file: string) =>
  (error: unknown): never => {
    const { syscall, code = '' } = error as NodeJS.ErrnoException;
    throw syscall ? new OperatorError(`Cannot ${verb} ${file} (${code}).`) : error;
  };

/** The file appears only once it is whole, and only its owner can read it. */
export async function backUp(settings: Settings, file: string): Promise<void> {
  const draft = `${file}.${process.pid}.partial`;
  try {
    await withConnection(settings, ({ url }) =>
      writeBackup(url, () => createWriteStream(draft, { mode: 0o600, flush: true })),
    );
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    explainFileError('write', file)(error);
  }
  console.log(`Backed up to ${file}.`);
}

export async function restore(settings: Settings, file: string): Promise<void> {
  await access(file).catch(explainFileError('read', file));
  await withConnection(settings, ({ url }) => restoreBackup(url, databaseSchema, createReadStream(file)));
  console.log(`Restored ${file}.`);
}
