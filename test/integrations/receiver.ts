import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { eventually } from '../support/eventually';
import { unique } from '../support/organization';

/** One path of the receiver. Set `answer` to change how it treats the next requests. */
class Endpoint {
  requests = [];
  answer = (response) => response.end();

  constructor(readonly url: string) {}

  get events() {
    return this.requests.map(({ body }) => JSON.parse(body));
  }

  /** The events, once there are exactly this many. */
  async received(count: number) {
    await eventually(() => expect(this.requests.length).toBeGreaterThanOrEqual(count));
    expect(this.events).toHaveLength(count);
    return this.events;
  }

  answerWith(status: number, headers = {}) {
    this.answer = (response) => response.writeHead(status, headers).end();
  }

  /** Leaves requests unanswered until the returned function is called. Those get `status`, and later ones 200. */
  hold(status = 200) {
    const held = [];
    this.answer = (response) => held.push(response);
    return () => {
      this.answerWith(200);
      for (const response of held) response.writeHead(status).end();
    };
  }
}

/** A loopback listener: the only place that a test's webhooks point at. */
export async function startReceiver(host = '127.0.0.1') {
  const endpoints = new Map();
  const server = createServer(async (request, response) => {
    const endpoint = endpoints.get(request.url);
    const body = await text(request);
    endpoint.requests.push({ method: request.method, headers: request.headers, body });
    endpoint.answer(response);
  });
  await once(server.listen(0, host), 'listening');

  const receiver = {
    connections: 0,
    /** `spelling` is another way to write the listener's own address. */
    endpoint(spelling = host) {
      const path = `/${unique('hook')}`;
      endpoints.set(path, new Endpoint(`http://${spelling}:${server.address().port}${path}`));
      return endpoints.get(path);
    },
    stop() {
      server.close().closeAllConnections();
      return once(server, 'close');
    },
  };
  server.on('connection', () => receiver.connections++);
  return receiver;
}
