import fastifyCors from '@fastify/cors';
import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { Refusal } from '../access/refusal';
import type { Services } from '../features/api/context';
import { admitCallers } from './admission';
import { serveCsv } from './csv';
import { serveGraphQL } from './graphql';
import { serveHealth } from './health';
import { answerFailure, MAX_BODY_BYTES } from './http-errors';
import { serveMetrics } from './metrics';
import { logRequests, requestId } from './request-log';
import { serveSockets } from './sockets';
import { serveWebApps } from './web-apps';

export interface HttpSettings {
  readonly corsOrigins: readonly string[];
  readonly trustedProxies: readonly string[];
  readonly metricsToken: string | undefined;
}

/** For receiving a request, which a large import over a slow line must fit in. */
const UPLOAD_TIMEOUT_MS = 300_000;
const DRAIN_TIMEOUT_MS = 25_000;

/** Closing waits for every connection, and one that is kept alive would stay long after its last answer. */
function drainOnClose(app: FastifyInstance): void {
  app.addHook('preClose', (done) => {
    setInterval(() => app.server.closeIdleConnections(), 50).unref();
    setTimeout(() => app.server.closeAllConnections(), DRAIN_TIMEOUT_MS).unref();
    done();
  });
}

export async function createApp(
  services: Services,
  { corsOrigins, trustedProxies, metricsToken }: HttpSettings,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestId,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: UPLOAD_TIMEOUT_MS,
    trustProxy: trustedProxies.length > 0 && [...trustedProxies],
  });
  app.setErrorHandler(answerFailure);
  app.setNotFoundHandler((request, reply) =>
    answerFailure(
      new Refusal('NOT_FOUND', 'There is no such route. The API is at /graphql.'),
      request,
      reply,
    ),
  );
  logRequests(app);
  admitCallers(app, services);
  drainOnClose(app);
  if (metricsToken) serveMetrics(app, metricsToken);
  if (corsOrigins.length > 0) {
    await app.register(fastifyCors, {
      origin: [...corsOrigins],
      methods: ['GET', 'POST'],
      exposedHeaders: ['x-request-id', 'retry-after', 'content-disposition'],
      maxAge: 600,
    });
  }

  serveHealth(app, services.gatehouse);
  await serveGraphQL(app);
  serveSockets(app, services);
  await serveCsv(app, services);
  await serveWebApps(app);
  return app;
}
