import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { Actor } from '../../../access/deciding/actor';
import { type Right, RIGHTS } from '../../../access/deciding/permission';
import { findRemedy } from '../../../access/editing/remedy';
import { found } from '../../../access/refusal';
import { isGiven } from '../../../store/paging/conditions';
import type { Page } from '../../../store/paging/page';
import type { UserRow } from '../../../store/tables/people';
import { PageArgs } from '../../api/connections';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { actorWho, administrator } from '../../api/rules';
import { spokenLanguage } from '../../identity/users/language';
import { User } from '../../identity/users/user.types';
import { AccessDecision, RightEnum, rule, type Ruling, UserAccessConnection } from './explanation.types';
import { explain } from './messages';

const fullName = (user: UserRow | undefined): string =>
  user ? `${user.firstName} ${user.lastName}`.trim() : '';

@Resolver(() => AccessDecision)
class ExplanationResolver {
  @FieldResolver(() => User, { nullable: true, description: 'The owner through whom it is granted, if any.' })
  via(@Root() { viaId }: Ruling, @Ctx() { store }: Context): Promise<UserRow | undefined> | null {
    return viaId ? store.people.load(viaId) : null;
  }

  @FieldResolver(() => String, {
    description:
      "One plain sentence, in the caller's language. For a denial, it names the smallest change that would allow it.",
  })
  async message(
    @Root() { subject, record, right, allowed, reason, viaId }: Ruling,
    @Ctx() { store }: Context,
  ): Promise<string> {
    const [caller, user, via] = await Promise.all(
      [store.actor.id, subject.id, viaId ?? subject.id].map((id) => store.people.load(id)),
    );
    const level = subject.permission(record.module)[right];
    const facts = { user: fullName(user), via: fullName(via), role: subject.role.name, right, level };
    return explain(
      spokenLanguage(caller?.language ?? 'en'),
      reason,
      facts,
      allowed ? undefined : findRemedy(subject, right, record, store.actor),
    );
  }

  @Query(() => [AccessDecision], {
    nullable: true,
    description:
      'One decision per right, for the caller unless a user is named. Only administrators name others.',
  })
  async explainAccess(
    @Arg('recordId', () => ID) recordId: string,
    @Arg('userId', () => ID, { nullable: true }) userId: string | null | undefined,
    @Ctx() { store }: Context,
  ): Promise<Ruling[]> {
    const { model, id } = store.actor;
    const record = found(await store.records.load(recordId), 'record');
    const subject = new Actor(model, found(model.member(userId ?? id), 'user'));
    return RIGHTS.map((right) => rule(subject, record, right));
  }

  @Query(() => UserAccessConnection, {
    nullable: true,
    description: 'The active users who have a right to a record, by last name. For administrators.',
  })
  async whoCanAccess(
    @Arg('recordId', () => ID) recordId: string,
    @Arg('right', () => RightEnum) right: Right,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { store }: Context,
  ): Promise<Page<object>> {
    const { model } = store.actor;
    const record = found(await store.records.load(recordId), 'record');
    const allowed = new Map<string, Actor>();
    for (const member of model.members) {
      const subject = new Actor(model, member);
      if (subject.may(right, record)) allowed.set(member.id, subject);
    }
    return store.people.among([...allowed.keys()], page, (user) => ({
      user,
      decision: rule(found(allowed.get(user.id), 'user'), record, right),
    }));
  }
}

const aboutOneself = actorWho((actor, { userId }: { userId?: string | null }) => {
  if (isGiven(userId) && userId !== actor.id) actor.requireAdministrator();
});

export const explanations: Feature = {
  resolvers: [ExplanationResolver],
  rules: { Query: { explainAccess: aboutOneself, whoCanAccess: administrator } },
};
