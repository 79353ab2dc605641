import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import { ApolloServerErrorCode } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance } from 'fastify';
import { GraphQLError, OperationTypeNode } from 'graphql';
import { Refusal } from '../access/refusal';
import { Context, type Services } from '../features/api/context';
import { callerOf } from './caller';
import { maskError, refusalBody } from './errors';
import { checkRequestShape } from './limits/request-shape';
import { createSchema } from './schema';

const requestHooks: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation({ operation }) {
        if (operation?.operation !== OperationTypeNode.SUBSCRIPTION) return Promise.resolve();
        const extensions = { code: ApolloServerErrorCode.GRAPHQL_VALIDATION_FAILED, http: { status: 400 } };
        throw new GraphQLError('A subscription cannot run over HTTP.', { extensions });
      },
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
      requestHooks,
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
    preHandler(request, reply, done) {
      const { query, variables } = ((request.method === 'GET' ? request.query : request.body) ??
        {}) as Record<string, unknown>;
      try {
        checkRequestShape(query, variables);
        done();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        reply.code(400).send(refusalBody(error));
      }
    },
    handler: fastifyApolloHandler(apollo, {
      context: (request) => Context.open(services, callerOf(request)),
    }),
  });
}
