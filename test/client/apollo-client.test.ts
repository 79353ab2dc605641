import {
  ApolloClient,
  ApolloLink,
  CombinedGraphQLErrors,
  gql,
  HttpLink,
  InMemoryCache,
} from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { filter, firstValueFrom } from 'rxjs';
import { cacheConfig } from '../..';
import { closeListeners, Listener } from '../integrations/listener';
import { integrate } from '../integrations/operations';
import { closed, restrict } from '../records/operations';
import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';

const CONTACTS = gql`
  query ($after: String) {
    contacts(first: 2, after: $after) {
      edges {
        cursor
        node {
          id
          name
          email
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`;

let admin, apollo, listener, ids;

beforeAll(async () => {
  const organization = await Organization.create();
  admin = organization.admin;
  ids = [];
  for (const name of ['A', 'B', 'C'])
    ids.push(await admin.create('CONTACTS', { name, email: 'a@example.com' }));
  const permissions = [restrict('CONTACTS', 'HIDDEN', ['email']), closed('OFFERS')];
  const integration = await integrate(admin, await organization.role({ permissions }));
  listener = await Listener.open(integration);
  apollo = new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(listener.client),
      new HttpLink({
        uri: `${integration.url}/graphql`,
        headers: { authorization: `Bearer ${integration.token}` },
      }),
    ),
    cache: new InMemoryCache(cacheConfig),
  });
});
afterAll(() => {
  apollo.stop();
  closeListeners();
});

const cached = () =>
  apollo.readQuery({ query: CONTACTS }).contacts.edges.map(({ node }) => [node.name, node.email]);

test('pages, mutations and events all end up in its cache', async () => {
  const { data } = await apollo.query({ query: CONTACTS });
  await apollo.query({
    query: CONTACTS,
    variables: { after: data.contacts.pageInfo.endCursor },
    fetchPolicy: 'network-only',
  });
  expect(cached()).toEqual([
    ['C', null],
    ['B', null],
    ['A', null],
  ]);

  await apollo.mutate({
    mutation: gql`
      mutation ($id: ID!) {
        updateContact(id: $id, input: { name: "Mutated" }) {
          id
          name
        }
      }
    `,
    variables: { id: ids[0] },
  });
  const event = firstValueFrom(
    apollo
      .subscribe({
        query: gql`
          subscription {
            recordChanged {
              kind
              record {
                id
                name
              }
            }
          }
        `,
      })
      .pipe(filter(({ data }) => data.recordChanged.record.id === ids[1])),
  );
  await listener.confirmed();
  await admin.get(MODULES.CONTACTS.update, { id: ids[1], input: { name: 'Heard' } });
  await event;

  expect(cached().map(([name]) => name)).toEqual(['C', 'Heard', 'Mutated']);
});

test('a refusal arrives with its code', async () => {
  const error = await apollo
    .query({
      query: gql`
        {
          offers {
            totalCount
          }
        }
      `,
    })
    .catch((error) => error);
  expect(CombinedGraphQLErrors.is(error)).toBe(true);
  expect(error.errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
});
