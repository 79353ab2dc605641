import { ArgsType, type ClassType, Extensions, Int, ObjectType, Root } from 'type-graphql';
import { NEWEST_FIRST } from '../../store/paging/ordering';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Page } from '../../store/paging/page';
import { NonNull, Nullable } from './decorators';

@ArgsType()
export class PageArgs {
  @Nullable(() => Int, `How many to return, from 0 to ${MAX_PAGE_SIZE}. Left out, ${DEFAULT_PAGE_SIZE}.`)
  first?: number | null;

  @Nullable(() => String, 'The `endCursor` of the previous page.')
  after?: string | null;
}

@ObjectType({ description: 'Where a page lies in its list.', simpleResolvers: true })
class PageInfo {
  @NonNull(() => Boolean, 'Whether more rows follow this page.')
  hasNextPage!: boolean;

  @NonNull(() => Boolean, 'Whether this page was asked for with `after`.')
  hasPreviousPage!: boolean;

  @Nullable(() => String, "The first row's cursor.")
  startCursor!: string | null;

  @Nullable(() => String, "The last row's cursor. Pass it as `after` to get the next page.")
  endCursor!: string | null;
}

/**
 * Declares `<name>Edge` and `<name>Connection`. A field of that type resolves to a `Page`. `nestedOrdering` is its order
 * wherever it stands in a mutation's answer, whose cursors are checked before the mutation runs.
 */
export function connectionOf(name: string, node: () => object, nestedOrdering = NEWEST_FIRST): ClassType {
  @ObjectType(`${name}Edge`, { description: `One ${name} and its place in a list.`, simpleResolvers: true })
  class Edge {
    @NonNull(() => String, 'Pass it as `after` to continue behind this row.')
    cursor!: string;

    @NonNull(node, 'The row.')
    node!: object;
  }

  @ObjectType(`${name}Connection`, { description: `One page of a list of ${name}.` })
  @Extensions({ nestedOrdering })
  class Connection {
    @NonNull(() => [node()], 'The rows of this page.')
    nodes(@Root() page: Page<object>): Promise<object[]> {
      return page.rows();
    }

    @NonNull(() => [Edge], 'The rows of this page, each with its cursor.')
    async edges(@Root() page: Page<object>): Promise<Edge[]> {
      return (await page.rows()).map((row) => ({ cursor: page.cursorOf(row), node: row }));
    }

    @NonNull(() => PageInfo, 'Where this page lies in the list.')
    async pageInfo(@Root() page: Page<object>): Promise<PageInfo> {
      const rows = await page.rows();
      const cursorOf = (row: object | undefined): string | null => (row ? page.cursorOf(row) : null);
      return {
        hasNextPage: await page.hasNext(),
        hasPreviousPage: page.hasPrevious,
        startCursor: cursorOf(rows[0]),
        endCursor: cursorOf(rows.at(-1)),
      };
    }

    @NonNull(() => Int, 'How many rows the caller may see on all pages together. Exact.')
    totalCount(@Root() page: Page<object>): Promise<number> {
      return page.count();
    }
  }
  return Connection;
}
