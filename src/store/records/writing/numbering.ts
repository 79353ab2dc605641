import type { ModuleKey } from '../../../access/deciding/permission';
import { sql } from '../../../postgres/sql';
import type { Reader } from '../../tenancy/reader';

/**
 * Takes the next `count` numbers and returns the first. Unlike a PostgreSQL sequence, the row is part of the
 * transaction: creators wait for each other, and a refused creation leaves no gap.
 */
export async function takeNumbers(
  { executor, organizationId }: Reader,
  module: ModuleKey,
  count: number,
): Promise<number> {
  const [row] = await executor.rows<{ taken: number }>(sql`
    INSERT INTO record_numbers AS n (organization_id, module, taken) VALUES (${organizationId}, ${module}, ${count})
    ON CONFLICT (organization_id, module) DO UPDATE SET taken = n.taken + excluded.taken RETURNING taken`);
  return (row?.taken ?? count) - count + 1;
}
