import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { RoleChange } from '../access/editing/role-diff';
import { readRoleFile } from '../features/roles/files/read-role-file';
import { writeRoleFile } from '../features/roles/files/role-file';
import { applyImport, previewImport } from '../features/roles/files/role-file.service';
import { OperatorError } from '../postgres/operator-error';
import { groupBy } from '../store/tenancy/batches';
import { findOrganization, withGatehouse } from './database';
import type { Settings } from './settings';

export interface RolesOptions {
  readonly organization?: string;
  readonly dryRun?: boolean;
}

export function exportRoles(settings: Settings, { organization }: RolesOptions): Promise<void> {
  return withGatehouse(settings, async (gatehouse) => {
    const model = await gatehouse.accessModel(await findOrganization(gatehouse, organization));
    process.stdout.write(writeRoleFile(model));
  });
}

export async function applyRoles(
  settings: Settings,
  file: string,
  { organization, dryRun }: RolesOptions,
): Promise<void> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new OperatorError(`Cannot read ${file}: ${error instanceof Error ? error.message : ''}`);
  });
  const document = decode(bytes);
  const changes = await withGatehouse(settings, async (gatehouse) => {
    const id = await findOrganization(gatehouse, organization);
    const roleFile = await readRoleFile(document, id);
    if (dryRun) return previewImport(await gatehouse.accessModel(id), roleFile);
    return gatehouse.administer(id, async (tenant, model) => applyImport(tenant, await model(), roleFile));
  });

  const count = `${changes.length} ${changes.length === 1 ? 'change' : 'changes'}`;
  const outcome = dryRun ? `Dry run: ${count} would be made. Nothing was saved.` : `Applied ${count}.`;
  console.log(changes.length === 0 ? 'No changes.' : `${describeChanges(changes)}\n${outcome}`);
}

/** UTF-8, or UTF-16 with its mark, which is what Windows PowerShell's `>` writes. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line =
      new TextDecoder(encoding)
        .decode(bytes)
        .split('\n')
        .findIndex((text) => text.includes('\uFFFD')) + 1;
    throw new OperatorError(`Line ${line}: This is not UTF-8 text. Save the file as UTF-8.`);
  }
}

/** Keeps a role's text from moving the terminal's cursor. */
const shown = (value: string | null): string => value?.replace(/\p{Cc}/gu, ' ') ?? '(none)';

function describeChanges(changes: readonly RoleChange[]): string {
  const blocks = [...groupBy(changes, (change) => change.roleName)].map(([roleName, own]) => {
    const isNew = own.some(({ setting, from }) => setting === 'name' && from === null);
    const lines = own
      .filter(({ setting }) => !isNew || setting !== 'name')
      .map(
        ({ module, setting, from, to }) =>
          `    ${module ? `${module} ` : ''}${setting}: ${isNew ? '' : `${shown(from)} -> `}${shown(to)}\n`,
      );
    return `${isNew ? '+' : '~'} ${shown(roleName)}\n${lines.join('')}`;
  });
  return blocks.join('\n');
}
