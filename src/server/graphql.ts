import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance } from 'fastify';
import { Context, type Services } from '../features/api/context';
import { callerOf } from './caller';
import { maskError } from './errors';
import { createSchema } from './schema';

const reportRedactions: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse({ response: { body, http }, contextValue: { redacted } }) {
        http.headers.set('cache-control', 'no-store');
        if (body.kind === 'single' && redacted.size > 0)
          body.singleResult.extensions = { redacted: [...redacted].sort() };
        return Promise.resolve();
      },
    }),
};

export async function serveGraphQL(app: FastifyInstance, services: Services): Promise<void> {
  const apollo = new ApolloServer<Context>({
    schema: createSchema(),
    logger: app.log,
    introspection: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => maskError(app.log, formatted, error),
    plugins: [
      reportRedactions,
      // Nothing is loaded from, or reported to, anyone else's servers.
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginCacheControlDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    handler: fastifyApolloHandler(apollo, {
      context: (request) => Context.open(services, callerOf(request)),
    }),
  });
}
