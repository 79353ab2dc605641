import { Arg, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { UserRow } from '../../../store/tables/people';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { User } from '../../identity/users/user.types';
import { IntegrationEntity } from './integration.entity';
import {
  createIntegration,
  integrationManager,
  revokeIntegration,
  rotateKey,
  updateIntegration,
} from './integration.service';
import { Integration, IntegrationKey } from './integration.types';

type Optional = string | null | undefined;

@Resolver(() => Integration)
class IntegrationResolver {
  @FieldResolver(() => String, { description: 'What it is called. Its user has this as first name.' })
  async name(@Root() { id }: IntegrationEntity, @Ctx() { store }: Context): Promise<string | undefined> {
    return (await store.people.load(id))?.firstName;
  }

  @FieldResolver(() => User, { description: 'The user that it acts as.' })
  user(@Root() { id }: IntegrationEntity, @Ctx() { store }: Context): Promise<UserRow | undefined> {
    return store.people.load(id);
  }

  @FieldResolver(() => User, { description: 'Who issued its present key.' })
  issuedBy(
    @Root() { issuedById }: IntegrationEntity,
    @Ctx() { store }: Context,
  ): Promise<UserRow | undefined> {
    return store.people.load(issuedById);
  }

  @FieldResolver(() => Boolean, {
    description:
      'Its key and webhooks are stopped, because its issuer is inactive or could no longer create it.',
  })
  suspended(@Root() { id }: IntegrationEntity, @Ctx() { store }: Context): boolean {
    return store.actor.model.member(id)?.active === false;
  }

  @Query(() => [Integration], {
    nullable: true,
    description:
      'Oldest first, revoked ones included. Needs MANAGE_INTEGRATIONS; only administrators see those that others issued.',
  })
  integrations(@Ctx() { store }: Context): Promise<Integration[]> {
    const { isAdministrator, id } = store.actor;
    return store.table(IntegrationEntity).find(isAdministrator ? {} : { issuedById: id }, { id: 'ASC' });
  }

  @Mutation(() => IntegrationKey, {
    nullable: true,
    description:
      "Adds an integration, in the caller's own role or one below it unless they are an administrator.",
  })
  createIntegration(
    @Arg('name', () => String) name: string,
    @Arg('roleId', () => ID) roleId: string,
    @Ctx() { store }: Context,
  ): Promise<IntegrationKey> {
    return store.administer((transaction) => createIntegration(transaction, name, roleId));
  }

  @Mutation(() => Integration, { nullable: true, description: 'Renames an integration or changes its role.' })
  updateIntegration(
    @Arg('id', () => ID) id: string,
    @Arg('name', () => String, { nullable: true }) name: Optional,
    @Arg('roleId', () => ID, { nullable: true }) roleId: Optional,
    @Ctx() { store }: Context,
  ): Promise<Integration> {
    return store.administer((transaction) => updateIntegration(transaction, id, name, roleId));
  }

  @Mutation(() => IntegrationKey, {
    nullable: true,
    description:
      'Replaces the key, at once, and makes the caller its issuer. A change of issuer pauses its webhooks.',
  })
  rotateIntegrationKey(@Arg('id', () => ID) id: string, @Ctx() { store }: Context): Promise<IntegrationKey> {
    return store.administer((transaction) => rotateKey(transaction, id));
  }

  @Mutation(() => Integration, {
    nullable: true,
    description: 'Ends its key and webhooks, and takes it out of its role. Its records stay.',
  })
  revokeIntegration(
    @Arg('id', () => ID) id: string,
    @Arg('transferTo', () => ID, { nullable: true }) transferTo: Optional,
    @Ctx() { store }: Context,
  ): Promise<Integration> {
    return revokeIntegration(store, id, transferTo);
  }
}

export const integrations: Feature = {
  entities: [IntegrationEntity],
  resolvers: [IntegrationResolver],
  rules: {
    Query: { integrations: integrationManager },
    Mutation: {
      createIntegration: integrationManager,
      updateIntegration: integrationManager,
      rotateIntegrationKey: integrationManager,
      revokeIntegration: integrationManager,
    },
  },
};
