import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';
import { createDatabase, runSql } from '../support/postgres';
import { startServer } from '../support/process';

let server;
afterEach(() => server?.stop());

test('the log is kept for ever, unless a retention is set; then a start removes only older events', async () => {
  const DATABASE_URL = await createDatabase();
  const run = (statement) => runSql(statement, [], DATABASE_URL);
  const aged = async () =>
    (await run("SELECT action FROM audit_events WHERE action LIKE 'aged.%' ORDER BY at")).map(
      ({ action }) => action,
    );

  server = await startServer({ DATABASE_URL });
  await Organization.create(server.url);
  await server.stop();
  await run(`
    INSERT INTO audit_events (organization_id, id, at, action, details)
    SELECT id, gen_random_uuid(), now() - make_interval(days => days), 'aged.' || days, '{}'
    FROM organizations, unnest(ARRAY[29, 31, 4000]) AS days`);
  await expect(run('TRUNCATE audit_events')).rejects.toThrow('append-only');

  // The same sweep removes expired sign-ins, which shows that it has run. Stopping waits for its end.
  await run("UPDATE sessions SET expires_at = now() - interval '1 day'");
  server = await startServer({ DATABASE_URL });
  await eventually(async () => expect(await run('SELECT 1 FROM sessions')).toEqual([]));
  await server.stop();
  expect(await aged()).toEqual(['aged.4000', 'aged.31', 'aged.29']);

  server = await startServer({ DATABASE_URL, AMBIT_AUDIT_RETENTION_DAYS: '30' });
  await eventually(async () => expect(await aged()).toEqual(['aged.29']));
  await expect(run('DELETE FROM audit_events')).rejects.toThrow('append-only');
});
