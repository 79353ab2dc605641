import { ApolloServerErrorCode } from '@apollo/server/errors';
import type { FastifyBaseLogger } from 'fastify';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';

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
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error;
  if (cause instanceof Refusal) return { ...formatted, message: cause.message, extensions: cause.extensions };
  if (REQUEST_ERRORS.has(formatted.extensions?.code)) return formatted;

  // A variable with a default passes validation for a non-null argument, and can still be sent as null.
  if (cause instanceof GraphQLError && cause.message.startsWith('Argument "')) {
    return { ...formatted, extensions: { code: ApolloServerErrorCode.BAD_USER_INPUT } };
  }

  log.error({ fault: describeFault(cause), path: formatted.path }, 'A request failed');
  return {
    ...formatted,
    message: 'The server failed to answer. Its log has the cause.',
    extensions: { code: INTERNAL },
  };
}

/** The body of a response to a request that was refused before GraphQL saw it. */
export const refusalBody = ({ message, extensions }: Refusal): object => ({
  errors: [{ message, extensions }],
});
