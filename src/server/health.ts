import type { FastifyInstance } from 'fastify';
import type { Gatehouse } from '../database/gatehouse';

export function serveHealth(app: FastifyInstance, gatehouse: Gatehouse): void {
  app.get('/health/live', () => ({ status: 'live' }));
  app.get('/health/ready', async (_request, reply) => {
    try {
      await gatehouse.ping();
      return { status: 'ready' };
    } catch {
      return reply.code(503).send({ status: 'database unavailable' });
    }
  });
}
