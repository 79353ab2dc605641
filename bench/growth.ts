import { ok } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { median, millisecondsOf, post } from './load';
import { smallOrganization } from './neighbours';
import { SHAPES } from './shapes';

/** Up to the longest field, and on to near the longest body. */
const LENGTHS = [1900, 19_000, 190_000, 1_900_000];

type Sent = [path: string, body: string];

const graphql = (query: string, variables = {}): Sent => ['/graphql', JSON.stringify({ query, variables })];
const logIn = (input: object): Sent =>
  graphql('mutation ($input: LogInInput!) { logIn(input: $input) { token } }', {
    input: { organizationSlug: 'large', email: `${randomUUID()}@bench.example`, password: 'a', ...input },
  });
const creating = (input: object): Sent =>
  graphql('mutation ($input: CreateDealInput!) { createDeal(input: $input) { id } }', {
    input: { name: 'a', ...input },
  });
const importRoles = (document: string): Sent =>
  graphql('mutation ($document: String!) { importRoles(document: $document, dryRun: true) { setting } }', {
    document,
  });
const dryRun = (file: string): Sent => ['/import/deals?dryRun=true', file];
const cell = (text: string): string => `"${text.replaceAll('"', '""')}"`;

const PLACES: Record<string, (text: string) => Sent> = {
  'a query': (text) => graphql(`${text.slice(1, -1)}{ __typename } # ${randomUUID()}`),
  'a literal': (text) =>
    graphql(`{ search(text: ${JSON.stringify(text)}) { totalCount } } # ${randomUUID()}`),
  'a password': (password) => logIn({ password }),
  'an address': (email) => logIn({ email: email + randomUUID() }),
  'a search': (text) => graphql('query ($text: String!) { search(text: $text) { totalCount } }', { text }),
  'a cursor': (after) => graphql('query ($after: String) { deals(after: $after) { totalCount } }', { after }),
  'a description': (description) => creating({ description }),
  'an amount': (amount) => creating({ amount }),
  'a roles file': (text) => importRoles(`roles: []\n${text.slice(1)}`),
  "a role's name": (text) => importRoles(`roles: [{ name: ${JSON.stringify(text)} }]`),
  'a CSV file': (text) => dryRun(`name\n${text}`),
  "a CSV file's title": (text) => dryRun(`name,${cell(text)}\na,b`),
  'CSV cells': (text) =>
    dryRun(
      `name,description,status,amount,closesOn\n${Array(5)
        .fill(cell(text.slice(0, text.length / 5)))
        .join()}`,
    ),
  "an export's filter": (contains) => [
    '/export/deals.csv',
    JSON.stringify({ filter: { name: { contains } } }),
  ],
};

export interface Growth {
  readonly place: string;
  /** The most that any shape's time grew by, in any step of ten times the length. */
  readonly steepest: { shape: string; times: number };
  readonly slowest: { shape: string; ms: number };
}

/** How the time of a request grows with the length of one text in it, whether it is taken or refused. */
export async function measureGrowth(url: string): Promise<Growth[]> {
  const results: Growth[] = [];
  for (const [place, requestWith] of Object.entries(PLACES)) {
    const token = await smallOrganization(url);
    const time = async (text: string): Promise<number> => {
      const times = [];
      for (let run = 0; run < 3; run++) {
        const [path, body] = requestWith(text);
        times.push(
          await millisecondsOf(async () => {
            const { status, answer } = await post(url + path, token, body);
            ok(
              status < 500 && !/INTERNAL_SERVER_ERROR|RATE_LIMITED/.test(answer.toString()),
              `${place}: ${answer.toString().slice(0, 300)}`,
            );
          }),
        );
      }
      return median(times);
    };

    let [steepest, slowest] = [
      { shape: '', times: 0 },
      { shape: '', ms: 0 },
    ];
    for (const [shape, textOf] of Object.entries(SHAPES)) {
      let before = Infinity;
      for (const length of LENGTHS) {
        const ms = await time(textOf(length));
        if (ms / before > steepest.times) steepest = { shape, times: ms / before };
        if (ms > slowest.ms) slowest = { shape, ms };
        before = ms;
      }
    }
    results.push({ place, steepest, slowest });
  }
  return results;
}
