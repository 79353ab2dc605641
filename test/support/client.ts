import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';

/** Not `fetch`, which takes several times the CPU for each of the tests' many requests. */
const post = (url: string, headers, body: string) =>
  new Promise<IncomingMessage>((resolve, reject) => {
    request(url, { method: 'POST', headers }, resolve).on('error', reject).end(body);
  });

/** Talks to a running server over HTTP, as any client would. */
export class Client {
  constructor(
    readonly token?: string,
    readonly url: string = process.env.TEST_SERVER_URL,
    readonly headers: Record<string, string> = {},
  ) {}

  /** The whole response: `data`, `errors`, `extensions` and the HTTP `status`. */
  async request(query: string, variables = {}) {
    const headers = {
      'content-type': 'application/json',
      ...(this.token && { authorization: `Bearer ${this.token}` }),
      ...this.headers,
    };
    const response = await post(`${this.url}/graphql`, headers, JSON.stringify({ query, variables }));
    return { ...JSON.parse(await text(response)), status: response.statusCode };
  }

  /** The value of the operation's first root field. Fails the test on any error. */
  async get(query: string, variables = {}) {
    const { data, errors } = await this.request(query, variables);
    if (errors) throw new Error(`Expected no error, received ${JSON.stringify(errors)} for ${query}`);
    return Object.values(data)[0];
  }

  /** The first error. Fails the test if there is none. */
  async error(query: string, variables = {}) {
    const { data, errors } = await this.request(query, variables);
    if (!errors) throw new Error(`Expected an error, received ${JSON.stringify(data)} for ${query}`);
    return errors[0];
  }

  /** The first error's code, or `OK`. */
  async outcome(query: string, variables = {}) {
    const { errors } = await this.request(query, variables);
    return errors?.[0].extensions.code ?? 'OK';
  }
}
