import { z } from 'zod';
import type { Actor } from '../../access/deciding/actor';
import { customPatch } from '../../access/deciding/custom-fields';
import { badInput, conflict } from '../../access/refusal';
import { isGiven } from '../../store/paging/conditions';
import type { RecordModule } from '../../store/records/catalog';
import { type RecordRow, valueOf } from '../../store/records/record-row';
import { type FieldValues, givenFields } from '../../store/records/writing/field-values';
import type { ScopedStore } from '../../store/scoped-store';
import type { Transaction } from '../../store/scoped-view';
import { name, validate } from '../api/validation';
import { catalog } from '../catalog/modules';
import { currency } from '../identity/organizations/currency';
import { FIELD_KINDS } from './field-kinds';
import type { TeamChangeArgs } from './record.types';
import {
  findReferences,
  lockRecord,
  lockTarget,
  requireAssignable,
  requireLinkable,
  requireMembers,
  requireStatusOf,
} from './references';
import { stampsFor } from './stamps';

// Each function checks in the order that errors are promised in: NOT_FOUND, FORBIDDEN, BAD_USER_INPUT, the rest.

export interface RecordInput {
  readonly assigneeIds?: readonly string[] | null;
  readonly clientIds?: readonly string[] | null;
  readonly [property: string]: unknown;
}

export interface RecordUpdate {
  readonly id: string;
  readonly input: RecordInput;
  readonly expectedVersion?: number | null;
}

const schemas = new Map<RecordModule, z.ZodType<FieldValues>>();

function valuesSchema(module: RecordModule): z.ZodType<FieldValues> {
  let schema = schemas.get(module);
  if (!schema) {
    const shape = module.fields.map(
      ({ property, kind }) => [property, FIELD_KINDS[kind].value.nullish()] as const,
    );
    schema = z.object({ ...Object.fromEntries(shape), name: name.optional(), currency: currency.optional() });
    schemas.set(module, schema);
  }
  return schema;
}

export function validValues({ model }: Actor, module: RecordModule, input: RecordInput): FieldValues {
  const builtIn = validate(valuesSchema(module), input);
  if (input.custom === undefined) return builtIn;
  return { ...builtIn, custom: customPatch(model.customFieldsOf(module.key), input.custom) };
}

const distinct = (ids: readonly string[] | null | undefined): string[] => [...new Set(ids)];

export async function createRecord(
  transaction: Transaction,
  module: RecordModule,
  input: RecordInput,
): Promise<string> {
  const { actor, recordWriter } = transaction;
  const assigneeIds = distinct(input.assigneeIds);
  const clientIds = distinct(input.clientIds);

  const status = await findReferences(transaction, module, input);
  await requireLinkable(transaction, module.clients, clientIds);
  requireMembers(actor, assigneeIds);

  transaction.authorize(module);
  actor.requireCreation(module.key, givenFields(module, input), { assigneeIds, clientIds });

  const values = validValues(actor, module, {
    ...input,
    currency: input.currency ?? undefined,
    custom: input.custom ?? undefined,
  });
  requireStatusOf(module, status);
  requireAssignable(actor, assigneeIds);

  const [id = ''] = await recordWriter.insert(
    module,
    [{ values, assigneeIds, clientIds }],
    await stampsFor(transaction, module),
  );
  return id;
}

export async function updateRecord(
  transaction: Transaction,
  module: RecordModule,
  { id, input, expectedVersion }: RecordUpdate,
): Promise<RecordRow> {
  const { actor } = transaction;
  const record = await lockRecord(transaction, id, 'change', module.key);
  const status = await findReferences(transaction, module, input);

  transaction.authorize(record);
  actor.requireWritable(module.key, givenFields(module, input));

  const values = { ...validValues(actor, module, input) };
  requireStatusOf(module, status);
  if (isGiven(expectedVersion) && expectedVersion !== record.version) {
    throw conflict(
      `The record is at version ${record.version}, not ${expectedVersion}. Reload it and try again.`,
    );
  }

  // A link that the actor cannot follow looks empty to them, so a form sends it back as null. It must survive that.
  for (const { kind, property } of module.fields) {
    const linked = kind === 'link' && values[property] === null && valueOf(record, property);
    if (linked && !(await transaction.records.load(linked))) values[property] = undefined;
  }
  return transaction.recordWriter.update(record, values);
}

/** Any number of records may link to it, and each of those links is emptied. */
export function deleteRecord(store: ScopedStore, id: string): Promise<void> {
  let record: RecordRow | undefined;
  return store.writeAtLength({
    async run(transaction) {
      record = await lockTarget(transaction, id, 'change');
      await transaction.recordWriter.delete(record);
    },
    stands: (_before, now) => record !== undefined && now.may('delete', record),
  });
}

function requireDisjoint(add: readonly string[], remove: readonly string[]): void {
  const removed = new Set(remove);
  if (add.some((id) => removed.has(id)))
    throw badInput('The same id is in both "add" and "remove". Give it once.');
}

export async function updateAssignees(transaction: Transaction, args: TeamChangeArgs): Promise<RecordRow> {
  const { actor } = transaction;
  const [add, remove] = [distinct(args.add), distinct(args.remove)];
  const record = await lockRecord(transaction, args.recordId, 'change');
  requireMembers(actor, [...add, ...remove]);

  transaction.authorize(record);

  requireDisjoint(add, remove);
  const assigneeIds = distinct([...record.assigneeIds.filter((id) => !remove.includes(id)), ...add]);
  requireAssignable(actor, assigneeIds, record.assigneeIds);
  return transaction.recordWriter.setAssignees(record, assigneeIds);
}

export async function updateClients(transaction: Transaction, args: TeamChangeArgs): Promise<RecordRow> {
  const [add, remove] = [distinct(args.add), distinct(args.remove)];
  const record = await lockRecord(transaction, args.recordId, 'change');
  const { clients, key } = catalog.module(record.module);
  if (clients) await requireLinkable(transaction, clients, [...add, ...remove]);

  transaction.authorize(record);

  if (!clients) throw badInput(`Records of ${key} have no clients.`);
  requireDisjoint(add, remove);
  return transaction.recordWriter.changeClients(record, add, remove);
}
