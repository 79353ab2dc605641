import type { GraphiQLProps } from 'graphiql';
import { type ExecutionResult, GraphQLError } from 'graphql';
import { SERVER_PATH } from './server-path';
import { fillTokens, rememberTokens } from './tokens';

const ENDPOINT = `${SERVER_PATH}/graphql`;

/** Sends GraphiQL's requests, so that one tab can sign in and the others can use its tokens by name. */
export const transport: NonNullable<GraphiQLProps['transport']> = {
  url: ENDPOINT,
  method: 'POST',
  supportedMethods: ['POST'],

  async send({ headers: templates = {}, signal, ...operation }) {
    const { headers, missing } = fillTokens(templates);
    // The schema needs no token, so the documentation loads whichever tab is open.
    if (missing.length > 0 && operation.operationName !== 'IntrospectionQuery') {
      const advice = `No token is named ${missing.join(' or ')} yet. Run the SignIn tab first.`;
      return { ok: false, body: { errors: [new GraphQLError(advice)] }, timing: { totalMs: 0 }, size: {} };
    }

    headers.set('content-type', 'application/json');
    const startedAt = performance.now();
    const response = await fetch(ENDPOINT, {
      method: 'POST',
      headers,
      body: JSON.stringify(operation),
      signal,
    });
    const content = await response.blob();
    const body = JSON.parse(await content.text()) as ExecutionResult;
    if (body.data) rememberTokens(operation, body.data);
    return {
      ok: response.ok && !body.errors,
      method: 'POST',
      status: response.status,
      statusText: response.statusText,
      headers: Object.fromEntries(response.headers),
      body,
      timing: { totalMs: performance.now() - startedAt },
      size: { response: content.size },
    };
  },
};
