import { createDatabase, runSql } from '../support/postgres';
import { runAmbit, spawnAmbit, startServer } from '../support/process';

const children = [];
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

function serve(settings) {
  const { child, ended } = spawnAmbit(['serve'], { PORT: '0', ...settings });
  children.push(child);
  return ended;
}

test('a server ends on a migrated database that is read-only, and starts once it takes writes', async () => {
  const DATABASE_URL = await createDatabase();
  const setReadOnly = (value) =>
    runSql(
      `ALTER DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} SET default_transaction_read_only = ${value}`,
    );
  await runAmbit(['migrate'], { DATABASE_URL });

  await setReadOnly('on');
  expect(await serve({ DATABASE_URL })).toEqual({
    status: 1,
    stdout: expect.not.stringMatching(/ready at|"warn"/),
    stderr: expect.stringMatching(/^ambit: The database is read-only.*\n$/),
  });

  await setReadOnly('off');
  const server = await startServer({ DATABASE_URL });
  expect(await server.stop()).toMatchObject({ status: 0 });
});

test('a failed start ends the process even if something is left running', async () => {
  const settings = {
    DATABASE_URL: `${process.env.TEST_DATABASE_URL}?sslmode=sure`,
    NODE_OPTIONS: '--import=data:text/javascript,setInterval(Date.now,1000)',
  };
  expect(await serve(settings)).toMatchObject({ status: 1, stderr: expect.stringContaining('sslmode') });
});
