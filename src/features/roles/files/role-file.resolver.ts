import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { administrator } from '../../api/rules';
import { RoleChange } from '../role-change.types';
import { readRoleFile } from './read-role-file';
import { writeRoleFile } from './role-file';
import { applyImport, previewImport } from './role-file.service';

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
