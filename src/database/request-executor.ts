import type { EntityManager } from 'typeorm';
import { tooComplex } from '../access/refusal';
import type { Executor } from './connection';
import type { Sql } from './sql';
import { Turns } from './turns';

export const MAX_CHARACTERS_READ = 50_000_000;
const STATEMENTS_AT_ONCE = 4;

function charactersIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length : 8;
  let characters = 0;
  // Object.values would allocate an array for each row.
  for (const key in value) characters += charactersIn(value[key as keyof typeof value]);
  return characters;
}

/** Keeps one request from taking the whole pool, or from filling the server's memory with rows. */
export class RequestExecutor implements Executor {
  readonly inTransaction = false;
  readonly manager: EntityManager;
  private readonly turns = new Turns(STATEMENTS_AT_ONCE);
  private characters = 0;

  constructor(private readonly pool: Executor) {
    this.manager = pool.manager;
  }

  rows<Row>(statement: Sql): Promise<Row[]> {
    return this.turns.take(async () => {
      this.requireRoom();
      const rows = await this.pool.rows<Row>(statement);
      this.characters += charactersIn(rows);
      this.requireRoom();
      return rows;
    });
  }

  private requireRoom(): void {
    if (this.characters <= MAX_CHARACTERS_READ) return;
    throw tooComplex(
      'answer',
      `A request can read at most ${MAX_CHARACTERS_READ} characters. Ask for smaller pages, or fewer long fields.`,
    );
  }
}
