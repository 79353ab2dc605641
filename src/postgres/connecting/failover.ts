import type { Pool, PoolClient } from 'pg';
import { isReadOnly } from '../errors';

/**
 * After a failover, a pool's connections can still lead to the former primary, which answers but takes no writes.
 * So when one of them is refused a write, all are replaced: the idle ones at once, the others when their work ends.
 */
export function reconnectWhenReadOnly(pool: Pool): void {
  const current = new Set<PoolClient>();
  const idle = new Set<PoolClient>();

  function retireAll(): void {
    current.clear();
    // The pool drops an idle connection that reports an error.
    for (const client of [...idle]) client.emit('error', new Error('The database has turned read-only'));
    idle.clear();
  }

  const watched = new WeakSet<PoolClient>();
  pool.on('acquire', (client) => {
    idle.delete(client);
    if (watched.has(client)) return;
    watched.add(client);
    current.add(client);
    client.connection.on('errorMessage', (error: unknown) => {
      if (current.has(client) && isReadOnly(error)) retireAll();
    });
  });
  pool.on('release', (error: Error | undefined, client) => {
    if (error) return;
    if (current.has(client)) idle.add(client);
    else void client.end();
  });
  pool.on('remove', (client) => {
    current.delete(client);
    idle.delete(client);
  });
}
