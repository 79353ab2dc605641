import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import type { Services } from '../features/api/context';
import { serveCsv } from './csv';
import { serveGraphQL } from './graphql';
import { serveHealth } from './health';
import { serveSockets } from './sockets';
import { serveWebApps } from './web-apps';

export async function createApp(services: Services, log: FastifyBaseLogger): Promise<FastifyInstance> {
  const app = fastify({
    loggerInstance: log,
    bodyLimit: 4 * 2 ** 20,
    logController: new LogController({ disableRequestLogging: true }),
  });
  serveHealth(app, services.gatehouse);
  await serveGraphQL(app, services);
  await serveCsv(app, services);
  serveSockets(app, services);
  await serveWebApps(app);
  return app;
}
