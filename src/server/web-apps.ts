import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply } from 'fastify';

const BUILT_APPS = join(__dirname, '../../web');

const LOCKED_DOWN =
  "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'";

/** The Content-Security-Policy of each browser application. */
const POLICIES: Record<string, (nonce: string) => string> = {
  // Its editor writes styles at run time, and takes no nonce.
  graphiql: () =>
    `${LOCKED_DOWN}; style-src 'self' 'unsafe-inline'; font-src 'self' data:; img-src 'self' data:; worker-src 'self' blob:`,
  console: (nonce) => `${LOCKED_DOWN}; style-src 'self' 'nonce-${nonce}'`,
};

const newNonce = (): string => randomBytes(16).toString('base64');

export async function serveWebApps(app: FastifyInstance): Promise<void> {
  for (const [name, policy] of Object.entries(POLICIES)) {
    const folder = join(BUILT_APPS, name);
    const sendPage = async (_request: unknown, reply: FastifyReply): Promise<string> => {
      const nonce = newNonce();
      const page = await readFile(join(folder, 'index.html'), 'utf8');
      reply
        .type('text/html; charset=utf-8')
        .headers({ 'content-security-policy': policy(nonce), 'cache-control': 'no-store' });
      return page.replace('STYLE_NONCE', nonce);
    };

    await app.register(async (scope) => {
      scope.addHook('onRequest', (_request, reply, done) => {
        reply.headers({
          'content-security-policy': policy(newNonce()),
          'x-content-type-options': 'nosniff',
          'referrer-policy': 'no-referrer',
        });
        done();
      });
      // An asset's name holds a hash of its content. Every other path is a screen, which the page finds by itself.
      await scope.register(fastifyStatic, {
        root: join(folder, 'assets'),
        prefix: `/${name}/assets/`,
        maxAge: '1y',
        immutable: true,
      });
      scope.get(`/${name}`, sendPage).get(`/${name}/*`, sendPage);
    });
  }
  app.get('/', (_request, reply) => reply.redirect('/console'));
}
