import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { Refusal } from '../../../access/refusal';
import { CounterEntity } from '../../../store/admission/counters';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { anyMember, ruleFrom } from '../../api/rules';
import { countAttempt, requireAttemptLeft } from './entry-limits';
import { SessionEntity } from './session.entity';
import { changePassword, logIn, logOut } from './session.service';
import { AuthPayload, LogInInput, welcome } from './session.types';

@Resolver()
class SessionResolver {
  @Mutation(() => AuthPayload, {
    nullable: true,
    description: 'Signs a user in. Every failure gives the same error.',
  })
  async logIn(
    @Arg('input', () => LogInInput) input: LogInInput,
    @Ctx() context: Context,
  ): Promise<AuthPayload> {
    const session = await logIn(context.services.gatehouse, input).catch(async (error: unknown) => {
      if (error instanceof Refusal) await countAttempt(context, 'failedSignIns');
      throw error;
    });
    return welcome(context, session);
  }

  @Mutation(() => Boolean, { nullable: true, description: 'Ends the token that this request carries.' })
  async logOut(@Ctx() { store }: Context): Promise<boolean> {
    await logOut(store);
    return true;
  }

  @Mutation(() => Boolean, {
    nullable: true,
    description: "Changes the caller's password, and ends their other sign-ins.",
  })
  async changePassword(
    @Arg('currentPassword', () => String) currentPassword: string,
    @Arg('newPassword', () => String) newPassword: string,
    @Ctx() { services, store }: Context,
  ): Promise<boolean> {
    await changePassword(services.gatehouse, store, currentPassword, newPassword);
    return true;
  }
}

const withinSignInLimits = ruleFrom(async (context) => {
  await requireAttemptLeft(context, 'failedSignIns');
  await countAttempt(context, 'signIns');
});

export const sessions: Feature = {
  entities: [SessionEntity, CounterEntity],
  resolvers: [SessionResolver],
  rules: { Mutation: { logIn: withinSignInLimits, logOut: anyMember, changePassword: anyMember } },
};
