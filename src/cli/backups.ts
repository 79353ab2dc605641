import { createReadStream, createWriteStream, existsSync, rmSync } from 'node:fs';
import { access, constants, realpath, rename, stat } from 'node:fs/promises';
import { catalog } from '../features/catalog/modules';
import { restoreBackup } from '../postgres/backup/restore-backup';
import { writeBackup } from '../postgres/backup/write-backup';
import { isUnavailable } from '../postgres/errors';
import { OperatorError } from '../postgres/operator-error';
import { derivedData } from '../store/records/writing/derived-data';
import { databaseSchema, printStep, withConnection } from './database';
import type { Settings } from './settings';

const explainFileError =
  (verb: string, file: string) =>
  (error: unknown): never => {
    const { syscall, code = '' } = error as NodeJS.ErrnoException;
    throw syscall && !isUnavailable(error) ? new OperatorError(`Cannot ${verb} ${file} (${code}).`) : error;
  };

/** The backup is renamed into place, which would replace a link, a pipe or a device instead of writing to it. */
async function findTarget(file: string): Promise<string> {
  const existing = await stat(file).catch(() => undefined);
  if (file === '-' || existing?.isFile() === false)
    throw new OperatorError(`Cannot write ${file}. Name a file, not a folder, a pipe or a device.`);
  return existing ? realpath(file) : file;
}

/** The file appears only once it is whole, and only its owner can read it. */
export async function backUp(settings: Settings, file: string): Promise<void> {
  const target = await findTarget(file);
  const draft = `${target}.${process.pid}.partial`;
  process.once('exit', () => {
    if (existsSync(draft)) rmSync(draft);
  });
  try {
    await withConnection(settings, ({ url }) =>
      writeBackup(url, () => createWriteStream(draft, { mode: 0o600, flush: true })),
    );
    await rename(draft, target);
  } catch (error) {
    explainFileError('write', file)(error);
  }
  console.log(`Backed up to ${file}.`);
}

export async function restore(settings: Settings, file: string): Promise<void> {
  if ((await stat(file).catch(explainFileError('read', file))).isDirectory())
    throw new OperatorError(`Cannot read ${file}. Name a file, not a folder.`);
  await access(file, constants.R_OK).catch(explainFileError('read', file));
  await withConnection(settings, ({ url }) =>
    restoreBackup(url, databaseSchema, derivedData(catalog), createReadStream(file), printStep),
  );
  console.log(`Restored ${file}.`);
}
