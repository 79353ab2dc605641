import { notFound, Refusal } from '../../../access/refusal';
import { foldCase, quoted } from '../../../access/text';
import type { RecordModule } from '../../../store/records/catalog';
import type { Transaction } from '../../../store/scoped-view';
import { catalog } from '../../catalog/modules';
import { StatusEntity } from '../../catalog/statuses/status.entity';
import { requireAssignable, requireMembers } from '../../records/references';
import type { Column } from '../columns';
import type { Draft } from './draft';
import { attempt } from './drafts';
import type { SheetColumn } from './file/sheet';
import { type ImportError, isFull } from './import-errors';
import { inTurns } from './in-turns';

const IDS_PER_STATEMENT = 2000;

/** Says what is wrong with one column of a draft, if anything is. */
type Check = (draft: Draft) => string | undefined;

export interface Statuses {
  readonly names: readonly string[];
  /** Takes a status's name, in any case, or its id. */
  idOf(given: unknown): string | undefined;
}

export async function statusesOf(transaction: Transaction, module: RecordModule): Promise<Statuses> {
  const statuses = await transaction.table(StatusEntity).find({ module: module.key }, { id: 'ASC' });
  const exact = new Map(statuses.flatMap(({ id, name }) => [[id, id] as const, [name, id] as const]));
  const loosely = (name: string): string => foldCase(name).trim().replace(/\s+/g, ' ');
  const loose = new Map(statuses.map(({ id, name }) => [loosely(name), id]));
  return {
    names: statuses.map(({ name }) => name),
    idOf: (given) =>
      typeof given === 'string' ? (exact.get(given) ?? loose.get(loosely(given))) : undefined,
  };
}

function statusCheck(statuses: Statuses): Check {
  const choices = statuses.names.slice(0, 20).map(quoted).join(', ') || 'none';
  return ({ values: { statusId } }) =>
    typeof statusId === 'string' && !statuses.idOf(statusId)
      ? `There is no status ${quoted(statusId)}. There are: ${choices}.`
      : undefined;
}

function assigneeCheck({ actor }: Transaction): Check {
  return ({ assigneeIds }) => {
    const outcome = attempt(() => {
      requireMembers(actor, assigneeIds);
      requireAssignable(actor, assigneeIds);
    });
    return outcome instanceof Refusal ? outcome.message : undefined;
  };
}

/** Also keeps the linked records from being deleted before the import commits. */
async function linkCheck(transaction: Transaction, column: Column, drafts: readonly Draft[]): Promise<Check> {
  const idsIn = ({ values, clientIds }: Draft): readonly string[] => {
    if (column.kind === 'clients') return clientIds;
    const id = values[column.property];
    return typeof id === 'string' ? [id] : [];
  };
  const linkable = new Set<string>();
  const named = [...new Set(drafts.flatMap(idsIn))];
  for (let start = 0; start < named.length; start += IDS_PER_STATEMENT) {
    const ids = named.slice(start, start + IDS_PER_STATEMENT);
    for (const record of await transaction.records.lock(ids, 'refer'))
      if (record.module === column.target) linkable.add(record.id);
  }
  const { message } = notFound(catalog.module(column.target).typeName.toLowerCase());
  return (draft) => (idsIn(draft).every((id) => linkable.has(id)) ? undefined : message);
}

/** The statuses, users and records that the drafts name, but that do not exist for the actor. */
export async function referenceErrors(
  transaction: Transaction,
  columns: readonly SheetColumn[],
  drafts: readonly Draft[],
  statuses: Statuses,
): Promise<ImportError[]> {
  const checks: [title: string, check: Check][] = [];
  for (const { title, column } of columns) {
    if (column.kind === 'status') checks.push([title, statusCheck(statuses)]);
    if (column.kind === 'assignees') checks.push([title, assigneeCheck(transaction)]);
    if (column.target) checks.push([title, await linkCheck(transaction, column, drafts)]);
  }
  const errors: ImportError[] = [];
  const checkDraft = (draft: Draft): void => {
    for (const [column, check] of checks) {
      const message = check(draft);
      if (message) errors.push({ row: draft.row, column, message });
    }
  };
  await inTurns(drafts, checkDraft, () => isFull(errors));
  return errors;
}
