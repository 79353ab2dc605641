import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { eventually } from '../support/eventually';

export const CHANGES = `subscription ($modules: [Module!]) {
  recordChanged(modules: $modules) { kind module recordId record { name } }
}`;

export const socketUrl = (url: string) => `${url.replace('http', 'ws')}/graphql`;

const listeners = new Set();

export function closeListeners() {
  for (const listener of listeners) listener.socket?.terminate();
  listeners.clear();
}

/** One socket of the graphql-ws client, which never reconnects. */
export class Listener {
  /** Resolves to the `code` and `reason`. */
  closed;
  isClosed = false;

  constructor(token: string, url: string) {
    this.client = createClient({
      url: socketUrl(url),
      webSocketImpl: WebSocket,
      connectionParams: { authorization: `Bearer ${token}` },
      lazy: false,
      retryAttempts: 0,
      onNonLazyError: () => undefined,
      on: { opened: (socket) => (this.socket = socket) },
    });
    this.closed = this.next('closed').then(({ code, reason }) => {
      this.isClosed = true;
      return { code, reason };
    });
    this.connected = Promise.race([this.next('connected'), this.closed]);
    listeners.add(this);
  }

  static async open({ token, url }, serverUrl = url) {
    const listener = new Listener(token, serverUrl);
    await listener.connected;
    return listener;
  }

  next(event: string) {
    return new Promise((resolve) => {
      const off = this.client.on(event, (value) => {
        off();
        resolve(value);
      });
    });
  }

  /** Resolves once the server has started, or refused, all that was asked of it. */
  async confirmed() {
    // The client sends a subscription a few promises after it is asked to.
    await new Promise(setImmediate);
    const pong = this.next('pong');
    this.socket.send(JSON.stringify({ type: 'ping' }), () => undefined);
    await Promise.race([pong, this.closed]);
  }

  async subscribe(query = CHANGES, variables = {}) {
    const subscription = {
      results: [],
      errors: undefined,
      events: () => subscription.results.map(({ data }) => data.recordChanged),
      /** The events up to the first for this record, and without it. Events come in order, so no earlier one can follow. */
      async before(recordId: string) {
        const position = () => subscription.events().findIndex((event) => event.recordId === recordId);
        await eventually(() => expect(position()).not.toBe(-1));
        return subscription.events().slice(0, position());
      },
    };
    subscription.stop = this.client.subscribe(
      { query, variables },
      {
        next: (result) => subscription.results.push(result),
        error: (errors) =>
          (subscription.errors = Array.isArray(errors) ? errors : `closed with ${errors.code}`),
        complete: () => undefined,
      },
    );
    await this.confirmed();
    return subscription;
  }
}

export const subscribe = async (member, query = CHANGES, variables = {}) =>
  (await Listener.open(member)).subscribe(query, variables);
