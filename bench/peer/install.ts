import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { query } from '../cases';
import { BENCH_SOURCES } from '../servers';

export async function installPeer(database: { url: string }): Promise<void> {
  for (const file of ['policy.sql', 'everyday.sql'])
    await query(database, readFileSync(join(BENCH_SOURCES, 'peer', file), 'utf8'));
}
