import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { AccessModel } from '../../access/access-model';
import { findChangeable, findParent, planCreation, planDeletion, planUpdate } from '../../access/role-change';
import type { RoleTree } from '../../access/role-tree';
import { newId } from '../../database/ids';
import type { ScopedStore, Transaction } from '../../database/scoped-store';
import { MAX_LINE_LENGTH, name, text, validate } from '../api/validation';
import { RoleEntity } from './role.entity';
import type { CreateRoleInput, UpdateRoleArgs } from './role.types';

export const roleTexts = z.object({ name, description: text(MAX_LINE_LENGTH).nullish() });

export function createRole(store: ScopedStore, input: CreateRoleInput): Promise<string> {
  return store.administer(async (transaction) => {
    const { model } = transaction.actor;
    const id = newId();
    findParent(model, input.parentId);
    await saveRoles(
      transaction,
      planCreation(model, id, Object.assign({}, input, validate(roleTexts, input))),
    );
    return id;
  });
}

/** The roles as `updateRole` would leave them. */
export function planRoleUpdate(model: AccessModel, { id, input, cascade }: UpdateRoleArgs): RoleTree {
  // A missing or protected role is reported before bad text.
  findParent(model, input.parentId);
  findChangeable(model, id);
  const { name, description } = validate(roleTexts.partial(), input);
  const { parentId, permissions, advancedPermissions } = input;
  return planUpdate(
    model,
    id,
    { name, description, parentId, permissions, advancedPermissions },
    cascade ?? false,
  );
}

export function updateRole(store: ScopedStore, args: UpdateRoleArgs): Promise<void> {
  return store.administer((transaction) =>
    saveRoles(transaction, planRoleUpdate(transaction.actor.model, args)),
  );
}

export function deleteRole(store: ScopedStore, id: string): Promise<void> {
  return store.administer((transaction) => saveRoles(transaction, planDeletion(transaction.actor.model, id)));
}

/** Writes the difference between the organization's roles and `after`. */
export async function saveRoles(transaction: Transaction, after: RoleTree): Promise<void> {
  const before = transaction.actor.model.roles;
  const table = transaction.table(RoleEntity);
  // Parents come first, so that each foreign key finds its row.
  for (const role of after.descendantsOf(null)) {
    const earlier = before.find(role.id);
    if (!earlier) await table.insert(role);
    else if (!isDeepStrictEqual(earlier, role)) await table.update({ id: role.id }, role);
  }
  for (const { id } of before.all) if (!after.find(id)) await table.delete({ id });
}
