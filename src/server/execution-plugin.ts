import { type ApolloServerPlugin, type GraphQLRequestListener, HeaderMap } from '@apollo/server';
import { ApolloServerErrorCode } from '@apollo/server/errors';
import {
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  type OperationDefinitionNode,
  OperationTypeNode,
} from 'graphql';
import { Refusal } from '../access/refusal';
import type { Context } from '../features/api/context';
import { CompiledQueries } from './compiled-queries';
import { checkCost, measureOperation, type OperationSize } from './limits/operation-size';

type Mask = (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError;

const BAD_REQUEST = { status: 400 };

/** Checks an operation's size, runs it compiled if it recurs, and reports what was withheld. */
export function executionPlugin(schema: GraphQLSchema, mask: Mask): ApolloServerPlugin<Context> {
  const compiled = new CompiledQueries(schema);
  // Apollo keeps parsed documents, so a recurring operation is the same object.
  const sizes = new WeakMap<OperationDefinitionNode, OperationSize>();

  const listener: GraphQLRequestListener<Context> = {
    didResolveOperation({ document, operation, request }) {
      if (!operation) return Promise.resolve();
      if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
        const extensions = { code: ApolloServerErrorCode.GRAPHQL_VALIDATION_FAILED, http: BAD_REQUEST };
        throw new GraphQLError('A subscription cannot run over HTTP. Open a graphql-ws socket to this URL.', {
          extensions,
        });
      }
      try {
        const size = sizes.get(operation) ?? measureOperation(schema, document, operation);
        sizes.set(operation, size);
        checkCost(size, request.variables ?? {});
        return Promise.resolve();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new GraphQLError(error.message, { originalError: error, extensions: { http: BAD_REQUEST } });
      }
    },

    async responseForOperation({ queryHash, document, operation, operationName, request, contextValue }) {
      // Despite its type, the operation is missing when the request names none of the document's. Then it has no size.
      const size = sizes.get(operation);
      if (!size) return null;
      const key = `${queryHash} ${operationName ?? ''}`;
      const variables = request.variables ?? {};
      const result = await compiled.run(
        { key, document, definition: operation, fieldCount: size.fieldCount, variables },
        contextValue,
      );
      if (!result) return null;
      // Apollo formats only the errors of its own executor.
      const errors = result.errors?.map((error) =>
        mask({ message: error.message, locations: error.locations, path: error.path }, error),
      );
      return {
        http: { headers: new HeaderMap() },
        body: { kind: 'single', singleResult: { errors, data: result.data } },
      };
    },

    willSendResponse({ response: { body, http }, contextValue: { redacted } }) {
      http.headers.set('cache-control', 'no-store');
      if (body.kind === 'single' && redacted.size > 0)
        body.singleResult.extensions = { redacted: [...redacted].sort() };
      return Promise.resolve();
    },
  };
  const started = Promise.resolve(listener);
  return { requestDidStart: () => started };
}
