import type { FastifyInstance } from 'fastify';
import {
  type ExecutionArgs,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  OperationTypeNode,
  parse,
  validate,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocketServer } from 'ws';
import { Refusal } from '../access/refusal';
import { Context, type Services } from '../features/api/context';
import { bearerToken } from './caller';
import { maskError } from './errors';
import { checkCost, measureOperation } from './limits/operation-size';
import { checkRequestShape, tooComplex } from './limits/request-shape';
import { createSchema } from './schema';
import { hangUp, watchToken } from './socket-session';

export const MAX_SOCKETS = 5000;
export const MAX_SOCKETS_PER_USER = 50;
export const MAX_SUBSCRIPTIONS_PER_SOCKET = 50;
const MAX_MESSAGE_BYTES = 100_000;

const TOO_MANY = 4429;
const GOING_AWAY = 1001;

const coded = (code: string, error: GraphQLError): GraphQLError =>
  new GraphQLError(error.message, { source: error.source, positions: error.positions, extensions: { code } });

/** The checks that Apollo and our plugin make of a request over HTTP. */
function checkSubscription(
  schema: GraphQLSchema,
  { query, variables, operationName }: SubscribePayload,
): Omit<ExecutionArgs, 'contextValue'> | GraphQLError[] {
  checkRequestShape(query, variables);
  let document;
  try {
    document = parse(query);
  } catch (error) {
    return [coded('GRAPHQL_PARSE_FAILED', error as GraphQLError)];
  }
  const invalid = validate(schema, document);
  const operation = getOperationAST(document, operationName);
  if (operation?.operation !== OperationTypeNode.SUBSCRIPTION) {
    return [
      coded(
        'GRAPHQL_VALIDATION_FAILED',
        new GraphQLError('A socket takes one subscription at a time. Send queries and mutations over HTTP.'),
      ),
    ];
  }
  if (invalid.length > 0) return invalid.map((error) => coded('GRAPHQL_VALIDATION_FAILED', error));
  checkCost(measureOperation(schema, document, operation), variables ?? {});
  const { errors } = getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}, {
    maxErrors: 10,
  });
  return errors
    ? errors.map((error) => coded('BAD_USER_INPUT', error))
    : { schema, document, operationName, variableValues: variables };
}

/** Serves subscriptions, by the graphql-ws protocol, at /graphql. */
export function serveSockets(app: FastifyInstance, services: Services): void {
  const schema = createSchema();
  const sockets = new WebSocketServer({ noServer: true, path: '/graphql', maxPayload: MAX_MESSAGE_BYTES });
  const socketsOfUser = new Map<string, number>();
  const mask = (error: GraphQLError): GraphQLFormattedError => maskError(app.log, error.toJSON(), error);

  app.server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => undefined);
    if (sockets.clients.size >= MAX_SOCKETS) socket.end('HTTP/1.1 503 Too Many Sockets\r\n\r\n');
    else if ('ambit-view-as' in request.headers) socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else
      sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request));
  });

  useServer<Record<string, unknown>, { token: string }>(
    {
      async onConnect({ connectionParams, extra }) {
        const { socket } = extra;
        const token = bearerToken(connectionParams?.authorization ?? connectionParams?.Authorization);
        const store = token
          ? await services.gatehouse.authenticate(token).catch(() => hangUp(socket, 'unavailable'))
          : undefined;
        if (!token || !store || socket.readyState !== socket.OPEN) return false;

        const { id } = store.actor;
        const count = (change: number): number => {
          const open = (socketsOfUser.get(id) ?? 0) + change;
          if (open > 0) socketsOfUser.set(id, open);
          else socketsOfUser.delete(id);
          return open;
        };
        socket.once('close', () => count(-1));
        if (count(1) > MAX_SOCKETS_PER_USER)
          socket.close(TOO_MANY, `A user can have at most ${MAX_SOCKETS_PER_USER} sockets.`);
        extra.token = token;
        watchToken(socket, services, token, store);
        return true;
      },

      async onSubscribe({ extra: { socket, token }, subscriptions }, _id, payload) {
        try {
          if (Object.keys(subscriptions).length > MAX_SUBSCRIPTIONS_PER_SOCKET) {
            throw tooComplex(
              'subscriptions',
              `A socket can have at most ${MAX_SUBSCRIPTIONS_PER_SOCKET} subscriptions.`,
            );
          }
          const checked = checkSubscription(schema, payload);
          if (Array.isArray(checked)) return checked;
          return {
            ...checked,
            contextValue: await Context.open(services, { token, hangUp: (reason) => hangUp(socket, reason) }),
          };
        } catch (error) {
          if (!(error instanceof Refusal)) hangUp(socket, 'unavailable');
          return [new GraphQLError('The subscription could not start.', { originalError: error as Error })];
        }
      },

      onError: (_context, _id, _payload, errors) => errors.map(mask),

      onNext(_context, _id, _payload, { contextValue }, { data, errors }) {
        const { redacted } = contextValue as Context;
        return {
          data,
          errors: errors?.map(mask),
          ...(redacted.size > 0 && { extensions: { redacted: [...redacted].sort() } }),
        };
      },
    },
    sockets,
  );

  app.addHook('preClose', (done) => {
    for (const client of sockets.clients) {
      client.close(GOING_AWAY, 'The server is stopping. Reconnect and reload.');
      setTimeout(() => client.terminate(), 1000).unref();
    }
    done();
  });
}
