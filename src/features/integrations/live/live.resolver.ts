import { Arg, Resolver, Root, type SubscribeResolverData, Subscription } from 'type-graphql';
import type { ModuleKey } from '../../../access/deciding/permission';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { anyMember } from '../../api/rules';
import { ModuleEnum } from '../../catalog/modules';
import { RecordEvent } from './live.types';
import { RecordEventStream } from './record-event-stream';

type Subscribing = SubscribeResolverData<unknown, { modules?: ModuleKey[] | null }, Context>;

@Resolver()
class LiveResolver {
  @Subscription(() => RecordEvent, {
    description:
      'Changes to single records, in the given modules or all. A change of roles sends no event per record.',
    // Shield cannot be relied on to guard this function, so the stream checks the caller itself, for every event.
    subscribe: ({ args, context }: Subscribing) => new RecordEventStream(context, args.modules ?? undefined),
  })
  recordChanged(
    @Root() event: RecordEvent,
    @Arg('modules', () => [ModuleEnum], { nullable: true }) _modules: unknown,
  ): RecordEvent {
    return event;
  }
}

export const live: Feature = {
  resolvers: [LiveResolver],
  rules: { Subscription: { recordChanged: anyMember } },
};
