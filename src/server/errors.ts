import { ApolloServerErrorCode, unwrapResolverError } from '@apollo/server/errors';
import type { FastifyBaseLogger } from 'fastify';
import type { GraphQLFormattedError } from 'graphql';

import { Refusal } from '../access/refusal';

const INTERNAL = ApolloServerErrorCode.INTERNAL_SERVER_ERROR;

/** Apollo's codes for a request that it could not parse or validate. Their messages describe only the request. */
const REQUEST_ERRORS = new Set<unknown>(
  Object.values(ApolloServerErrorCode).filter((code) => code !== INTERNAL),
);

export function describeFault(fault: unknown): object {
  return fault instanceof Error
    ? { type: fault.name, message: fault.message, stack: fault.stack }
    : { message: String(fault) };
}

/** Lets refusals and faults of the request through. Anything else is logged, and masked. */
export function maskError(
  log: FastifyBaseLogger,
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (cause instanceof Refusal) return { ...formatted, message: cause.message, extensions: cause.extensions };
  if (REQUEST_ERRORS.has(formatted.extensions?.code)) return formatted;

  log.error({ fault: describeFault(cause), path: formatted.path }, 'A request failed');
  return {
    ...formatted,
    message: 'The server failed to answer. Its log has the cause.',
    extensions: { code: INTERNAL },
  };
}
