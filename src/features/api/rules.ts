import type { GraphQLResolveInfo } from 'graphql';
import { rule } from 'graphql-shield';
import type { Actor } from '../../access/actor';
import type { ModuleKey } from '../../access/permission';
import { Refusal } from '../../access/refusal';
import type { AdvancedPermission } from '../../access/role';
import type { Context } from './context';

export type Rule = ReturnType<ReturnType<typeof rule>>;

/** The shield rule of each root field. */
export type Rules = Partial<Record<'Query' | 'Mutation' | 'Subscription', Readonly<Record<string, Rule>>>>;

/** A shield rule that allows unless `check` refuses. Shield passes on a returned error, but hides a thrown one. */
export function ruleFrom(check: (context: Context, args: never) => void | Promise<void>): Rule {
  return rule({ cache: 'no_cache' })(
    async (_parent: unknown, args: unknown, context: Context, info: GraphQLResolveInfo) => {
      try {
        if (info.parentType.name === 'Mutation') await context.beginMutation();
        await check(context, args as never);
        return context.refusalOfAnswer ?? true;
      } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
      }
    },
  );
}

/** For a signed-in caller who passes `check`, both now and inside the transaction of any write. */
export const actorWho = (check: (actor: Actor, args: never) => void): Rule =>
  ruleFrom(({ store }, args) => store.demand((actor) => check(actor, args)));

export const anyone = ruleFrom(() => undefined);

/** Rights to a single record depend on its owners, so the scoped store checks them where it reads the record. */
export const anyMember = actorWho(() => undefined);

export const administrator = actorWho((actor) => actor.requireAdministrator());

export const holderOf = (permission: AdvancedPermission, hint?: string): Rule =>
  actorWho((actor) => actor.requireAdvanced(permission, hint));

export const whileModuleIsOpen = actorWho((actor, { module }: { module: ModuleKey }) =>
  actor.requireOpen(module),
);
