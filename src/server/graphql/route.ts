import { ApolloServer } from '@apollo/server';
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
import { maskError, MAX_COERCION_ERRORS } from '../errors';
import { checkRequestShape } from '../limits/request-shape';
import { createDocumentStore } from './documents';
import { executionPlugin, type HttpContext } from './execution-plugin';
import { createSchema } from './schema';

const LONG_ANSWER = 100_000;
const UNREAD_MS = 60_000;

export async function serveGraphQL(app: FastifyInstance): Promise<void> {
  const schema = createSchema();
  const apollo = new ApolloServer<HttpContext>({
    schema,
    logger: app.log,
    introspection: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: maskError,
    documentStore: createDocumentStore(),
    // Each such error prints the whole variable.
    executionOptions: { maxCoercionErrors: MAX_COERCION_ERRORS },
    plugins: [
      executionPlugin(schema),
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

  app.decorateRequest('context');
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    // Done here, not in Apollo, so that a failure gets its own status.
    async preHandler(request, reply) {
      request.setDecorator(
        'context',
        Object.assign(await request.openContext(reply), { log: request.log, facts: request.facts }),
      );
      const { query, variables } = ((request.method === 'GET' ? request.query : request.body) ??
        {}) as Record<string, unknown>;
      checkRequestShape(schema, query, request.method === 'GET' ? parseJson(variables) : variables);
    },
    // Apollo refuses some requests, such as a batch, before any plugin sees them.
    onSend({ facts }, reply, payload, done) {
      // An answer counts against its organization's memory until it has been read.
      if (typeof payload === 'string' && payload.length > LONG_ANSWER) reply.raw.setTimeout(UNREAD_MS);
      if (reply.statusCode >= 400) facts.errors ??= [ApolloServerErrorCode.BAD_REQUEST];
      done();
    },
    handler: fastifyApolloHandler(apollo, {
      context: (request) => Promise.resolve(request.getDecorator<HttpContext>('context')),
    }),
  });
}

/** Apollo reports what is not JSON. */
function parseJson(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return undefined;
  }
}
