import type { EntityManager } from 'typeorm';
import { Allowance } from '../../fairness/allowance';
import type { Claim } from '../../fairness/shares';
import { Turns } from '../../fairness/turns';
import type { Connection, Executor } from '../../postgres/pool/connection';
import type { Sql } from '../../postgres/sql';

const STATEMENTS_AT_ONCE = 4;

const keyOf = (statement: Sql): string => JSON.stringify(statement.compile());

/** Runs one request's reads within its organization's shares of the pool and of memory. */
export class RequestExecutor implements Executor {
  readonly inTransaction = false;
  allowance = new Allowance();
  private readonly turns = new Turns(STATEMENTS_AT_ONCE);
  /** A statement that has failed is not sent again, since finding that out may have taken long. */
  private readonly failures = new Map<string, unknown>();

  constructor(
    private readonly connection: Connection,
    private readonly organizationId: string,
    private claim: Claim,
  ) {}

  /** For what must not be turned away half done, such as the answer to a change that was saved. */
  waitPatiently(claim: Claim): void {
    this.claim = { ...claim, patience: undefined };
  }

  rows<Row>(statement: Sql): Promise<Row[]> {
    return this.inTurn(async (pool) => {
      if (this.failures.size > 0 && this.failures.has(keyOf(statement)))
        throw this.failures.get(keyOf(statement));
      try {
        return await pool.rows<Row>(statement);
      } catch (error) {
        this.failures.set(keyOf(statement), error);
        throw error;
      }
    });
  }

  withManager<T>(work: (manager: EntityManager) => Promise<T>): Promise<T> {
    return this.inTurn((pool) => pool.withManager(work));
  }

  private inTurn<T>(work: (pool: Executor) => Promise<T>): Promise<T> {
    const meter = (bytes: number): void => this.allowance.read(this.organizationId, bytes);
    return this.turns.take(() => {
      // A request that is already past its allowance is refused before it takes a connection.
      meter(0);
      return work(this.connection.on({ claim: this.claim, meter }));
    });
  }
}
