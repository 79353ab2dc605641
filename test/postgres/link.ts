import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between a server and its PostgreSQL, so that a test can take the database away from that server alone. */
export async function linkTo(databaseUrl) {
  const target = new URL(databaseUrl);
  const sockets = new Set();
  let state = 'up';
  const proxy = createServer((client) => {
    if (state === 'down') return client.destroy();
    const database = connect(target.port || 5432, target.hostname);
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from.on('data', (data) => state === 'up' && to.write(data));
      from.on('error', () => undefined).on('close', () => sockets.delete(from) && to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');

  /** `down` drops connections, and `silent` swallows what is sent. */
  const set = (next) => {
    state = next;
    if (next !== 'silent') for (const socket of sockets) socket.destroy();
  };
  const close = () => {
    set('down');
    proxy.close();
  };
  return {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${proxy.address().port}` }).href,
    set,
    close,
  };
}
