import { ApolloServerErrorCode } from '@apollo/server/errors';
import type { FastifyBaseLogger } from 'fastify';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { Refusal, tooComplex } from '../access/refusal';
import { shortened } from '../access/text';
import { isLockedOut, isTimedOut, isUnavailable } from '../postgres/errors';

const INTERNAL = ApolloServerErrorCode.INTERNAL_SERVER_ERROR;

/** Apollo's codes for a request that it could not parse or validate. Their messages describe only the request. */
const REQUEST_ERRORS = new Set<unknown>(
  Object.values(ApolloServerErrorCode).filter((code) => code !== INTERNAL),
);

/** Apollo takes these for faults of the server. The first is a null that was sent for a variable with a default. */
const UNCODED_INPUT_ERRORS = /^(Argument "|Too many errors processing variables)/;

export const MAX_COERCION_ERRORS = 10;

export type PublicError = Required<Pick<GraphQLFormattedError, 'message' | 'extensions'>>;

const causeOf = (error: unknown): unknown =>
  error instanceof GraphQLError ? (error.originalError ?? error) : error;

/** Refusals and faults of the request say what they are. Anything else is masked. */
export function publicError(error: unknown): PublicError {
  const cause =
    isTimedOut(causeOf(error)) || isLockedOut(causeOf(error))
      ? tooComplex(
          'statementTime',
          "This took longer than the server's limit on statement time. Ask for less, or try again.",
        )
      : causeOf(error);
  if (cause instanceof Refusal) return { message: cause.message, extensions: cause.extensions };
  if (error instanceof GraphQLError && REQUEST_ERRORS.has(error.extensions.code))
    return { message: shortened(error.message), extensions: { code: error.extensions.code } };
  if (cause instanceof GraphQLError && UNCODED_INPUT_ERRORS.test(cause.message))
    return { message: shortened(cause.message), extensions: { code: ApolloServerErrorCode.BAD_USER_INPUT } };
  return isUnavailable(cause)
    ? {
        message:
          'The database is unavailable. Try again shortly. A change that was under way may have been saved.',
        extensions: { code: INTERNAL, unavailable: true },
      }
    : { message: 'The server failed to answer. Its log has the cause.', extensions: { code: INTERNAL } };
}

export const maskError = (
  { locations, path }: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError => ({ ...publicError(error), locations, path });

/** A message can quote users' data, as PostgreSQL's do, so whatever it quotes is left out. */
function describeFault(fault: unknown): object {
  if (!(fault instanceof Error)) return { type: typeof fault };
  const {
    name,
    message,
    stack = '',
    code,
    constraint,
  } = fault as Error & { code?: unknown; constraint?: unknown };
  const frames = stack.slice(stack.indexOf(message) + message.length).trim();
  return { type: name, code, constraint, message: message.replace(/["'].*["']/s, '"…"'), stack: frames };
}

/** Logs the cause of the first error that is masked. One fault tends to fail many fields. */
export function logFault(log: FastifyBaseLogger, errors: readonly unknown[]): void {
  const masked = errors.find((error) => publicError(error).extensions.code === INTERNAL);
  if (masked === undefined) return;
  const cause = causeOf(masked);
  if (isUnavailable(cause))
    log.warn({ fault: { ...describeFault(cause), stack: undefined } }, 'The database is unavailable');
  else log.error({ fault: describeFault(cause) }, 'A request failed');
}
