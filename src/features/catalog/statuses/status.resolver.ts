import { Arg, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import type { ModuleKey } from '../../../access/deciding/permission';
import { found } from '../../../access/refusal';
import type { Transaction } from '../../../store/scoped-view';
import { newId } from '../../../store/tenancy/ids';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { requireRoom } from '../../api/list-size';
import { holderOf, whileModuleIsOpen } from '../../api/rules';
import { validName } from '../../api/validation';
import { ModuleEnum } from '../modules';
import { StatusEntity } from './status.entity';
import { Status } from './status.types';

async function findChangeable(transaction: Transaction, id: string): Promise<StatusEntity> {
  const status = found(await transaction.table(StatusEntity).findById(id), 'status');
  transaction.actor.requireOpen(status.module);
  return status;
}

@Resolver()
class StatusResolver {
  @Query(() => [Status], {
    nullable: true,
    description: "A module's statuses, oldest first. A new organization has a few for each.",
  })
  statuses(@Arg('module', () => ModuleEnum) module: ModuleKey, @Ctx() { store }: Context): Promise<Status[]> {
    return store.table(StatusEntity).find({ module }, { id: 'ASC' });
  }

  @Mutation(() => Status, { nullable: true, description: 'Adds a status. Needs CONFIGURE_DICTIONARIES.' })
  createStatus(
    @Arg('module', () => ModuleEnum) module: ModuleKey,
    @Arg('name', () => String) name: string,
    @Ctx() { store }: Context,
  ): Promise<Status> {
    return store.administer(async (transaction) => {
      transaction.actor.requireOpen(module);
      const status = { id: newId(), module, name: validName(name) };
      requireRoom(await transaction.table(StatusEntity).count({ module }), 'statuses in a module');
      await transaction.table(StatusEntity).insert(status);
      return status;
    });
  }

  @Mutation(() => Status, { nullable: true, description: 'Renames a status. Needs CONFIGURE_DICTIONARIES.' })
  renameStatus(
    @Arg('id', () => ID) id: string,
    @Arg('name', () => String) name: string,
    @Ctx() { store }: Context,
  ): Promise<Status> {
    return store.administer(async (transaction) => {
      const { module } = await findChangeable(transaction, id);
      const status = { id, module, name: validName(name) };
      await transaction.table(StatusEntity).update({ id }, status);
      return status;
    });
  }

  @Mutation(() => ID, {
    nullable: true,
    description: 'Deletes a status that no record has. Needs CONFIGURE_DICTIONARIES.',
  })
  deleteStatus(@Arg('id', () => ID) id: string, @Ctx() { store }: Context): Promise<string> {
    return store.administer(async (transaction) => {
      await findChangeable(transaction, id);
      await transaction.table(StatusEntity).delete({ id });
      return id;
    });
  }
}

const configurer = holderOf('CONFIGURE_DICTIONARIES');

export const statuses: Feature = {
  entities: [StatusEntity],
  resolvers: [StatusResolver],
  rules: {
    Query: { statuses: whileModuleIsOpen },
    Mutation: { createStatus: configurer, renameStatus: configurer, deleteStatus: configurer },
  },
};
