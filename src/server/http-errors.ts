import { ApolloServerErrorCode } from '@apollo/server/errors';
import { errorCodes, type FastifyReply, type FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import { tooComplex } from '../access/refusal';
import { logFault, type PublicError, publicError } from './errors';

export const MAX_BODY_BYTES = 4 * 2 ** 20;

const STATUSES: Partial<Record<string, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
};

function statusOf({ extensions }: PublicError): number {
  if (extensions.unavailable) return 503;
  return extensions.limit === 'body' || 'maxBytes' in extensions
    ? 413
    : (STATUSES[String(extensions.code)] ?? 400);
}

/** Fastify's own refusals, such as of broken JSON, carry a status. */
const fastifyStatusOf = (error: unknown): number | undefined =>
  error instanceof Error &&
  'statusCode' in error &&
  typeof error.statusCode === 'number' &&
  error.statusCode < 500
    ? error.statusCode
    : undefined;

/** Answers a request that failed outside GraphQL, in the shape that GraphQL's errors have. */
export function answerFailure(thrown: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  let error = thrown;
  if (thrown instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE)
    error = tooComplex('body', `A request's body can have at most ${MAX_BODY_BYTES} bytes.`);
  else if (fastifyStatusOf(thrown))
    error = new GraphQLError((thrown as Error).message, {
      extensions: { code: ApolloServerErrorCode.BAD_REQUEST },
    });

  logFault(request.log, [error]);
  const answer = publicError(error);
  const { code, retryAfterSeconds } = answer.extensions;
  request.facts.errors = [String(code)];
  if (code === 'UNAUTHENTICATED') reply.header('www-authenticate', 'Bearer');
  if (retryAfterSeconds) reply.header('retry-after', retryAfterSeconds);
  // Closing on a client that is still sending would reset the connection before it has read the answer.
  reply.removeHeader('connection');
  return reply.code(fastifyStatusOf(thrown) ?? statusOf(answer)).send({ errors: [answer] });
}
