import type { FastifyInstance } from 'fastify';
import type { Gatehouse } from '../database/gatehouse';
import { isReadOnly } from '../database/postgres-errors';

export function serveHealth(app: FastifyInstance, _gatehouse?: Gatehouse): void {
  app.get('/health/live', () => ({ status: 'live' }));
}

export function serveReadiness(app: FastifyInstance, check: () => Promise<void>): void {
  app.get('/health/ready', async (_request, reply) => {
    try {
      await check();
      return { status: 'ready' };
    } catch (error) {
      return reply
        .code(503)
        .send({ status: isReadOnly(error) ? 'database read-only' : 'database unavailable' });
    }
  });
}
