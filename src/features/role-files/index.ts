import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { AccessModel } from '../../access/access-model';
import { diffRoles } from '../../access/role-diff';
import type { Tenant } from '../../database/tenant';
import type { Context } from '../api/context';
import type { Feature } from '../api/feature';
import { administrator } from '../api/rules';
import { RoleChange } from '../previews/preview.types';
import { saveRoles } from '../roles/role.service';
import { readRoleFile, type RoleFile } from './read-role-file';
import { writeRoleFile } from './role-file';
import { planImport } from './role-import';

export const previewImport = (model: AccessModel, file: RoleFile): RoleChange[] =>
  diffRoles(model.roles, planImport(model, file), model.modules);

/** `tenant` must hold the organization's exclusive lock, under which `model` was read. */
export async function applyImport(tenant: Tenant, model: AccessModel, file: RoleFile): Promise<RoleChange[]> {
  const roles = planImport(model, file);
  await saveRoles(tenant, model, roles);
  return diffRoles(model.roles, roles, model.modules);
}

@Resolver()
class RoleFileResolver {
  @Query(() => String, {
    nullable: true,
    description: 'Every role but Administrator, as YAML with no ids, in a stable order. For administrators.',
  })
  exportRoles(@Ctx() { store }: Context): string {
    return writeRoleFile(store.actor.model);
  }

  @Mutation(() => [RoleChange], {
    nullable: true,
    description:
      'Creates and updates roles by name, all or nothing. Roles that the document leaves out stay. For administrators.',
  })
  async importRoles(
    @Arg('document', () => String) document: string,
    @Arg('dryRun', () => Boolean, { nullable: true }) dryRun: boolean | null | undefined,
    @Ctx() { store }: Context,
  ): Promise<RoleChange[]> {
    const file = await readRoleFile(document, store.organizationId);
    if (dryRun) return previewImport(store.actor.model, file);
    return store.administer((transaction) => applyImport(transaction, transaction.actor.model, file));
  }
}

export const roleFiles: Feature = {
  resolvers: [RoleFileResolver],
  rules: { Query: { exportRoles: administrator }, Mutation: { importRoles: administrator } },
};
