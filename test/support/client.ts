/** Talks to a running server over HTTP, as any client would. */
export class Client {
  constructor(
    readonly token?: string,
    readonly url: string = process.env.TEST_SERVER_URL,
    readonly headers: Record<string, string> = {},
  ) {}

  /** The whole response: `data`, `errors`, `extensions` and the HTTP `status`. */
  async request(query: string, variables = {}) {
    const response = await fetch(`${this.url}/graphql`, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...this.headers,
      },
      body: JSON.stringify({ query, variables }),
    });
    return { ...(await response.json()), status: response.status };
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
