import { ApolloClient, CombinedGraphQLErrors, HttpLink, InMemoryCache } from '@apollo/client';
import { ErrorLink } from '@apollo/client/link/error';
import { SERVER_PATH } from './server-path';

interface Caller {
  readonly token: string;
  readonly viewAs?: string;
  readonly onSignedOut?: () => void;
}

export function createClient(caller?: Caller): ApolloClient {
  const headers = caller && {
    authorization: `Bearer ${caller.token}`,
    ...(caller.viewAs && { 'ambit-view-as': caller.viewAs }),
  };
  const signOutWhenRefused = new ErrorLink(({ error }) => {
    if (
      CombinedGraphQLErrors.is(error) &&
      error.errors.some(({ extensions }) => extensions?.code === 'UNAUTHENTICATED')
    )
      caller?.onSignedOut?.();
  });
  // Rights can change at any moment, so no answer is kept for later.
  const uncached = { fetchPolicy: 'no-cache' } as const;
  return new ApolloClient({
    link: signOutWhenRefused.concat(new HttpLink({ uri: `${SERVER_PATH}/graphql`, headers })),
    cache: new InMemoryCache(),
    defaultOptions: { watchQuery: uncached, query: uncached, mutate: uncached },
  });
}
