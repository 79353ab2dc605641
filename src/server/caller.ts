import type { FastifyRequest } from 'fastify';
import type { Caller } from '../features/api/context';

export function bearerToken(authorization: unknown): string | undefined {
  return typeof authorization === 'string' ? /^bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
}

export const callerOf = (request: FastifyRequest): Caller => ({
  token: bearerToken(request.headers.authorization),
  viewAs: request.headers['ambit-view-as']?.toString(),
});
