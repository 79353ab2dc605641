import { Arg, Ctx, Query, Resolver } from 'type-graphql';
import type { ModuleKey } from '../../access/permission';
import type { Context } from '../api/context';
import type { Feature } from '../api/feature';
import { actorWho } from '../api/rules';
import { ModuleEnum } from '../records/modules';
import { StatusEntity } from './status.entity';
import { Status } from './status.types';

@Resolver()
class StatusResolver {
  @Query(() => [Status], {
    nullable: true,
    description: "A module's statuses, oldest first. A new organization has a few for each.",
  })
  statuses(@Arg('module', () => ModuleEnum) module: ModuleKey, @Ctx() { store }: Context): Promise<Status[]> {
    return store.table(StatusEntity).find({ module }, { id: 'ASC' });
  }
}

export const statuses: Feature = {
  entities: [StatusEntity],
  resolvers: [StatusResolver],
  rules: {
    Query: { statuses: actorWho((actor, { module }: { module: ModuleKey }) => actor.requireOpen(module)) },
  },
};
