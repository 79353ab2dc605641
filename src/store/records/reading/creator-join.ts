import { raw, snakeCase, type Sql, sql } from '../../../postgres/sql';
import type { Ordering } from '../../paging/ordering';
import type { Reader } from '../../tenancy/reader';
import type { RecordRow } from '../record-row';

/** What every member may see of every user, and what needs no further look-up. */
const PLAIN = ['kind', 'firstName', 'lastName', 'email', 'language'];

/** Most lists show who created each record. Fetching that with the page saves a round trip. */
export class CreatorJoin {
  private readonly columns: readonly (readonly [property: string, alias: string])[];

  private constructor(asked: ReadonlySet<string>) {
    this.columns = PLAIN.filter((name) => asked.has(name)).map((name) => [name, `creator_${name}`]);
  }

  /** Undefined unless the join can give all that is asked of the creator. */
  static covering(asked: ReadonlySet<string> | undefined): CreatorJoin | undefined {
    const covered =
      asked && [...asked].every((name) => PLAIN.includes(name) || name === 'id' || name === '__typename');
    return covered ? new CreatorJoin(asked) : undefined;
  }

  around({ organizationId }: Reader, page: Sql, ordering: Ordering): Sql {
    if (this.columns.length === 0) return page;
    const columns = raw(
      this.columns.map(([property, alias]) => `u.${snakeCase(property)} AS "${alias}"`).join(', '),
    );
    return sql`
      SELECT page.*, creator.* FROM (${page}) AS page, LATERAL (
        SELECT ${columns} FROM users u WHERE u.organization_id = ${organizationId} AND u.id = page."createdById" OFFSET 0) AS creator
      ORDER BY ${ordering.orderByProperties()}`;
  }

  attach(record: RecordRow): void {
    const creator: Record<string, unknown> = { id: record.createdById };
    for (const [property, alias] of this.columns) creator[property] = record[alias];
    record.createdBy = creator;
  }
}
