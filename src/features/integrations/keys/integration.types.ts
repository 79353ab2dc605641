import { ID, ObjectType } from 'type-graphql';
import { NonNull, Nullable } from '../../api/decorators';
import { DateTimeScalar } from '../../api/scalars';

@ObjectType({ description: 'A program that acts as a user of its own, with one role and an API key.' })
export class Integration {
  @NonNull(() => ID, "The integration's id.") id!: string;
  @Nullable(() => DateTimeScalar, 'When its key was last used, to within a minute.') lastUsedAt!: Date | null;
  @Nullable(() => DateTimeScalar, 'When it was revoked, if it was.') revokedAt!: Date | null;
}

@ObjectType({ description: 'The key is shown once.' })
export class IntegrationKey {
  @NonNull(() => Integration, 'Whose key it is.') integration!: Integration;
  @NonNull(() => String, 'Send it as `Authorization: Bearer <key>`.') key!: string;
}
