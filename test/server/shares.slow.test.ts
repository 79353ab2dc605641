import { Client as Postgres } from 'pg';
import { eventually } from '../support/eventually';
import { Organization, UPDATE_USER } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';

// The heap is capped, so that answers which are not held to their share end the server.
let server, databaseUrl, neighbour;
beforeAll(async () => {
  databaseUrl = await createDatabase();
  server = await startServer({ DATABASE_URL: databaseUrl, NODE_OPTIONS: '--max-old-space-size=300' });
  neighbour = await Organization.create(server.url);
});
afterAll(async () => {
  const { status, stdout } = await server.stop();
  expect([status, stdout.match(/.*"level":"error".*/)]).toEqual([0, null]);
});

const sql = (text, values = []) => runSql(text, values, databaseUrl);
const LIST = '{ contacts { nodes { name } } }';
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('the pool', () => {
  /** Runs `meanwhile` while each caller has thirty reads under way that do not end. */
  async function whileBusy(callers, connections, meanwhile) {
    const holder = new Postgres(databaseUrl);
    await holder.connect();
    await holder.query('BEGIN; LOCK TABLE time_entries');
    const reads = Promise.all(
      callers.flatMap((caller) => times(30, () => caller.outcome('{ timeEntries { totalCount } }'))),
    );
    const taken = async () =>
      (
        await sql(
          `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'`,
        )
      ).length;
    try {
      await eventually(async () => expect(await taken()).toBeGreaterThanOrEqual(connections.least));
      await meanwhile();
      expect(await taken()).toBeLessThanOrEqual(connections.most);
    } finally {
      await holder.end();
    }
    expect(new Set(await reads)).toEqual(new Set(['OK']));
  }

  test("one user's slow reads leave their colleagues a connection", async () => {
    const organization = await Organization.create(server.url);
    await whileBusy([await organization.member()], { least: 4, most: 4 }, async () => {
      expect(await organization.admin.outcome(LIST)).toBe('OK');
    });
  });

  test("one organization's leave the others half, and do not hold up its own change of access", async () => {
    const organization = await Organization.create(server.url);
    const members = [await organization.member(), await organization.member()];
    const leaver = await organization.member();
    await whileBusy(members, { least: 4, most: 5 }, async () => {
      expect(await neighbour.admin.outcome(LIST)).toBe('OK');
      await neighbour.admin.create('DEALS');
      await organization.admin.get(UPDATE_USER, { id: leaver.id, input: { active: false } });
      expect(await leaver.outcome(LIST)).toBe('UNAUTHENTICATED');
    });
  });

  test('two busy organizations leave room for a third', async () => {
    const busy = await Promise.all(times(2, () => Organization.create(server.url)));
    await whileBusy(
      busy.map(({ admin }) => admin),
      { least: 5, most: 8 },
      async () => {
        expect(await neighbour.admin.outcome(LIST)).toBe('OK');
      },
    );
  });

  test("writes that wait for one organization's lock leave connections for the others", async () => {
    const { admin } = await Organization.create(server.url);
    const { id } = await admin.get('{ organization { id } }');
    const holder = new Postgres(databaseUrl);
    await holder.connect();
    await holder.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [id]);
    const writes = Promise.all(times(25, () => admin.create('DEALS')));
    const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`;
    await eventually(async () => expect(await sql(waiting)).toHaveLength(4));

    await neighbour.admin.create('DEALS');
    expect(await sql(waiting)).toHaveLength(4);
    await holder.end();
    expect(await writes).toHaveLength(25);
  });
});

describe('memory', () => {
  let admin;
  beforeAll(async () => {
    ({ admin } = await Organization.create(server.url));
    const { id } = await admin.get('{ organization { id } }');
    const contactId = await admin.create('CONTACTS');
    await sql(
      `INSERT INTO clauses (organization_id, id, name, text)
      SELECT $1, gen_random_uuid(), 'Clause ' || n, repeat('x', 20000) FROM generate_series(1, 1000) n`,
      [id],
    );
    await sql(
      `WITH contacts AS (
        INSERT INTO records (organization_id, id, created_by_id, created_at, updated_at, module, assignee_ids, name, search_text)
        SELECT organization_id, gen_random_uuid(), created_by_id, now(), now(), module, '{}', name, ''
        FROM records, generate_series(1, 100) WHERE id = $1 RETURNING *)
      INSERT INTO activities (organization_id, id, record_id, author_id, created_at, updated_at, module, kind, body)
      SELECT organization_id, gen_random_uuid(), id, created_by_id, now(), now(), module, 'NOTE', body
      FROM contacts, generate_series(1, 200), (SELECT pg_catalog.repeat('x', 20000) AS body) AS long`,
      [contactId],
    );
  });
  const limitOf = async (query) => {
    const { errors } = await admin.request(query);
    return errors ? `${errors[0].extensions.code} ${errors[0].extensions.limit}` : 'none';
  };
  const clauses = (count) => `{ ${times(count, (n) => `a${n}: clauses { name text }`).join(' ')} }`;

  test('long lists under aliases are refused before they are in memory', async () => {
    expect([await limitOf(clauses(2)), await limitOf(clauses(400))]).toEqual([
      'none',
      'QUERY_TOO_COMPLEX answer',
    ]);
  });

  test('so is one statement with a long answer', async () => {
    const nested = (first) =>
      `{ contacts(first: 100) { nodes { activities(first: ${first}) { nodes { body } } } } }`;
    expect([await limitOf(nested(2)), await limitOf(nested(200))]).toEqual([
      'none',
      'QUERY_TOO_COMPLEX answer',
    ]);
  });

  test('many long answers at once get their share, beside a neighbour, and give it back', async () => {
    const repeated = `{ contacts(first: 1) { nodes { activities(first: 100) { nodes { ${times(20, (n) => `a${n}: body`).join(' ')} } } } } }`;
    const outcomes = Promise.all(times(24, (n) => limitOf(n % 2 ? clauses(1) : repeated)));
    for (let n = 0; n < 5; n++) expect(await neighbour.admin.outcome(LIST)).toBe('OK');

    expect(new Set(await outcomes)).toEqual(new Set(['none', 'RATE_LIMITED memory']));
    await eventually(async () => expect(await limitOf(clauses(2))).toBe('none'));
  });
});
