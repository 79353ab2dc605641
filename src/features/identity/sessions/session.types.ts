import { InputType, ObjectType } from 'type-graphql';
import type { UserRow } from '../../../store/tables/people';
import type { Context } from '../../api/context';
import { NonNull } from '../../api/decorators';
import { DateTimeScalar } from '../../api/scalars';
import { User } from '../users/user.types';

export interface Session {
  readonly token: string;
  readonly expiresAt: Date;
}

@ObjectType({ description: 'A new sign-in.', simpleResolvers: true })
export class AuthPayload {
  @NonNull(() => String, 'Send it as `Authorization: Bearer <token>`. It is shown only here.')
  token!: string;

  @NonNull(() => DateTimeScalar, 'When the token stops working.')
  expiresAt!: Date;

  @NonNull(() => User, 'Who signed in.')
  user!: UserRow | undefined;
}

@InputType({ description: 'What a user types to sign in.' })
export class LogInInput {
  @NonNull(() => String, "The organization's slug.")
  organizationSlug!: string;

  @NonNull(() => String, "The user's e-mail address, in any letter case.")
  email!: string;

  @NonNull(() => String, "The user's password.")
  password!: string;
}

/** The payload is resolved for the user who has just signed in, whoever sent the request. */
export async function welcome(context: Context, session: Session): Promise<AuthPayload> {
  await context.signInWith(session.token);
  return { ...session, user: await context.store.people.load(context.store.actor.id) };
}
