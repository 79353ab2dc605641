import { sql } from '../../postgres/sql';
import { Ordering } from '../paging/ordering';
import { RecordChildren } from '../records/record-children';
import { groupBy } from '../tenancy/batches';
import type { Reader } from '../tenancy/reader';

export interface ConsentRow {
  id: string;
  recordId: string;
  clauseId: string;
  text: string;
  givenAt: string;
  withdrawnAt: string | null;
}

const LATEST_FIRST = new Ordering([{ property: 'givenAt', type: 'timestamptz', descending: true }]);

export class Consents extends RecordChildren<ConsentRow> {
  constructor(reader: Reader) {
    super(reader, {
      name: 'consents',
      right: 'edit',
      properties: ['id', 'recordId', 'clauseId', 'text', 'givenAt', 'withdrawnAt'],
      ordering: LATEST_FIRST,
    });
  }

  async onRecord(recordId: string): Promise<ConsentRow[]> {
    const consents = await this.reader.batches.load('consents by record', recordId, async (ids) => {
      const rows = await this.select(
        sql`c.record_id = ANY(${ids}::uuid[])`,
        sql`ORDER BY ${LATEST_FIRST.orderBy('c')}`,
      );
      return groupBy(rows, (row) => row.recordId);
    });
    return consents ?? [];
  }
}
