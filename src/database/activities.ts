import type { ActivityKind } from '../access/activity-rights';
import { idIs, isGiven } from './conditions';
import { nestedPageOf, pageOf, PARENT_ID } from './listing';
import { NEWEST_FIRST } from './ordering';
import type { Page, PageRequest } from './page';
import type { Reader } from './reader';
import { RecordChildren } from './records/record-children';
import { and, raw, snakeCase, sql } from './sql';

export interface ActivityRow {
  id: string;
  recordId: string;
  kind: ActivityKind;
  body: string;
  authorId: string;
  parentId: string | null;
  resolvedAt: string | null;
  createdAt: string;
  updatedAt: string;
}

export interface ActivityFilter {
  readonly kind?: ActivityKind | null;
  readonly authorId?: string | null;
  readonly resolved?: boolean | null;
}

export class Activities extends RecordChildren<ActivityRow> {
  constructor(reader: Reader) {
    super(reader, {
      name: 'activities',
      properties: [
        'id',
        'recordId',
        'kind',
        'body',
        'authorId',
        'parentId',
        'resolvedAt',
        'createdAt',
        'updatedAt',
      ],
      ordering: NEWEST_FIRST,
    });
  }

  feed({ kind, authorId, resolved }: ActivityFilter, request: PageRequest): Page<ActivityRow> {
    const condition = and(
      kind && sql`c.kind = ${kind}`,
      idIs(sql`c.author_id`, authorId),
      isGiven(resolved) && sql`c.kind = 'ISSUE' AND (c.resolved_at IS NOT NULL) = ${resolved}`,
    );
    return pageOf(this.reader, request, this.listing(condition));
  }

  /** The activities of a record, or the replies to an activity. */
  under(parent: 'recordId' | 'parentId', parentId: string, request: PageRequest): Page<ActivityRow> {
    const nesting = { kind: `activities by ${parent}`, parentId, ordering: NEWEST_FIRST };
    return nestedPageOf(this.reader, request, nesting, () =>
      this.listing(sql`c.${raw(snakeCase(parent))} = ${PARENT_ID}`),
    );
  }
}
