import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

const BUILT_APPS = join(__dirname, '../../web');

const LOCKED_DOWN =
  "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'";

/** The Content-Security-Policy of each browser application. */
const POLICIES = {
  // Its editor writes styles at run time.
  graphiql: `${LOCKED_DOWN}; style-src 'self' 'unsafe-inline'; font-src 'self' data:; img-src 'self' data:; worker-src 'self' blob:`,
};

export async function serveWebApps(app: FastifyInstance): Promise<void> {
  for (const [name, policy] of Object.entries(POLICIES)) {
    await app.register(async (scope) => {
      scope.addHook('onRequest', (_request, reply, done) => {
        reply.headers({
          'content-security-policy': policy,
          'x-content-type-options': 'nosniff',
          'referrer-policy': 'no-referrer',
        });
        done();
      });
      await scope.register(fastifyStatic, { root: join(BUILT_APPS, name), prefix: `/${name}/` });
      scope.get(`/${name}`, (_request, reply) => reply.sendFile('index.html'));
    });
  }
  app.get('/', (_request, reply) => reply.redirect('/graphiql'));
}
