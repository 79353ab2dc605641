import { finished } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Context, type Services } from '../../features/api/context';
import { RequestRate } from '../limits/request-rate';
import { callerOf } from './caller';

declare module 'fastify' {
  interface FastifyRequest {
    /** Counts the request against its caller's rate, and finds out who they are. Call it once. */
    openContext(reply: FastifyReply): Promise<Context>;
  }
}

export function admitCallers(app: FastifyInstance, services: Services): void {
  const rate = new RequestRate(services.requestsPerMinute);
  app.decorateRequest(
    'openContext',
    async function openContext(this: FastifyRequest, reply: FastifyReply): Promise<Context> {
      const caller = callerOf(this);
      const network = `from ${caller.network ?? ''}`;
      rate.admit(caller.token ?? network);
      const context = await Context.open(services, caller);
      // Called at once if the caller has gone already.
      finished(reply.raw, () => context.allowance.close());
      const store = context.signedIn;
      // Making up a token must not buy a fresh allowance.
      if (caller.token && !store) rate.admit(network);
      this.facts.organizationId = store?.organizationId;
      this.facts.userId = store?.actor.id;
      return context;
    },
  );
}
