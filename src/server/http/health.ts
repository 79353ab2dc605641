import type { FastifyInstance } from 'fastify';
import { isReadOnly } from '../../postgres/errors';
import type { Gatehouse } from '../../store/gatehouse';

export function serveHealth(app: FastifyInstance, gatehouse: Gatehouse): void {
  app.get('/health/live', () => ({ status: 'live' }));
  app.get('/health/ready', async (_request, reply) => {
    try {
      await gatehouse.checkReadiness();
      return { status: 'ready' };
    } catch (error) {
      return reply
        .code(503)
        .send({ status: isReadOnly(error) ? 'database read-only' : 'database unavailable' });
    }
  });
}
