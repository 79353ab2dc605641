import type { FastifyRequest } from 'fastify';
import ipaddr from 'ipaddr.js';
import type { Caller } from '../features/api/context';

export function bearerToken(authorization: unknown): string | undefined {
  return typeof authorization === 'string' ? /^bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
}

/** One IPv6 customer has a whole /64 to choose addresses from. A socket that has closed has no address. */
export function networkOf(address = ''): string {
  if (!address.includes(':') || !ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}

export const callerOf = (request: FastifyRequest): Caller => ({
  token: bearerToken(request.headers.authorization),
  network: networkOf(request.ip),
  viewAs: request.headers['ambit-view-as']?.toString(),
});
