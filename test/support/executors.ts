import { randomUUID } from 'node:crypto';
import { Client } from './client';

const send = Client.prototype.request;
const primed = new Set();

/** Each turns a query into the text that reaches one executor: graphql-js on a first run, compiled code from the third. */
export const EXECUTORS = {
  'graphql-js': async (_url: string, query: string) => `${query}\n# ${randomUUID()}`,
  async compiled(url: string, query: string) {
    if (!primed.has(url + query)) {
      primed.add(url + query);
      for (let run = 0; run < 2; run++) await send.call(new Client(undefined, url), query);
    }
    return query;
  },
};

/** From here on, each query of this test file runs under both executors, and the test fails unless their answers are the same text. */
export function compareExecutors() {
  Client.prototype.request = async function request(query, variables) {
    if (/^\s*mutation/.test(query)) return send.call(this, query, variables);
    const [first, later] = await Promise.all(
      Object.values(EXECUTORS).map(async (textFor) =>
        send.call(this, await textFor(this.url, query), variables),
      ),
    );
    if (JSON.stringify(later) !== JSON.stringify(first)) {
      expect({ query, variables, later }).toEqual({ query, variables, later: first });
      throw new Error(`Expected the same order of keys for ${query}`);
    }
    return later;
  };
}
