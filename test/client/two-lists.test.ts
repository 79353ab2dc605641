import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { cacheConfig } from '../..';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';

const PAGE = '{ nodes { id name } pageInfo { endCursor } }';
const query = gql`
  query ($contacts: String, $deals: String) {
    contacts(first: 2, after: $contacts) ${PAGE}
    deals(first: 2, after: $deals) ${PAGE}
  }
`;

let admin, apollo, watched, shown;

const namesIn = ({ nodes }) => nodes.map(({ name }) => name).join('');
const shows = (names) =>
  eventually(() => expect(`${namesIn(shown.contacts)} ${namesIn(shown.deals)}`).toBe(names), 10_000);
const more = (list) => watched.fetchMore({ variables: { [list]: shown[list].pageInfo.endCursor } });

beforeAll(async () => {
  ({ admin } = await Organization.create());
  for (const name of 'EDCBA') await admin.create('CONTACTS', { name });
  for (const name of 'TSRQP') await admin.create('DEALS', { name });
});
beforeEach(async () => {
  const headers = { authorization: `Bearer ${admin.token}` };
  const link = new HttpLink({ uri: `${admin.url}/graphql`, headers });
  apollo = new ApolloClient({ link, cache: new InMemoryCache(cacheConfig) });
  watched = apollo.watchQuery({ query });
  watched.subscribe(({ data }) => (shown = data));
  await shows('AB PQ');
  await more('contacts');
  await shows('ABCD PQ');
});
afterEach(() => apollo.stop());

test('the lists of one query page in turn, and keep their pages', async () => {
  await more('deals');
  await shows('ABCD PQRS');
  await more('contacts');
  await shows('ABCDE PQRS');
  await more('deals');
  await shows('ABCDE PQRST');
});

test.each([
  ['a refetch', () => watched.refetch()],
  ['a query past the cache', () => apollo.query({ query, fetchPolicy: 'network-only' })],
  ['a poll', () => watched.startPolling(50)],
])('%s starts both anew', async (_, load) => {
  await more('deals');
  await shows('ABCD PQRS');
  await load();
  await shows('AB PQ');
});

test('a list whose first page ends elsewhere starts anew, and leaves no gap', async () => {
  await admin.create('CONTACTS', { name: 'Z' });
  await more('deals');
  await shows('ZA PQRS');
  await more('contacts');
  await shows('ZABC PQRS');
});
