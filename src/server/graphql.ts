import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance } from 'fastify';
import type { GraphQLFormattedError } from 'graphql';
import { Refusal } from '../access/refusal';
import { Context, type Services } from '../features/api/context';
import { callerOf } from './caller';
import { maskError, refusalBody } from './errors';
import { executionPlugin } from './execution-plugin';
import { checkRequestShape } from './limits/request-shape';
import { createSchema } from './schema';

export async function serveGraphQL(app: FastifyInstance, services: Services): Promise<void> {
  const schema = createSchema();
  const formatError = (formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError =>
    maskError(app.log, formatted, error);
  const apollo = new ApolloServer<Context>({
    schema,
    logger: app.log,
    introspection: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError,
    plugins: [
      executionPlugin(schema, formatError),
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
