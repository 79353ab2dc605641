import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Organization } from '../support/organization';
import { startServer } from '../support/process';

const SHARED = { DATABASE_URL: process.env.TEST_DATABASE_URL };
const MAIN = join(__dirname, '../../dist/src/cli/main.js');

/** `"$@"` in the script is the `ambit` command. */
function inShell(script, settings = {}) {
  const shell = spawn('sh', ['-c', script, 'sh', process.execPath, MAIN], {
    env: { ...SHARED, PORT: '0', ...settings },
  });
  let output = '';
  for (const stream of [shell.stdout, shell.stderr]) stream.on('data', (text) => (output += text));
  return { shell, output: () => output, ended: once(shell, 'close') };
}

async function printed(stream, output, text) {
  while (!output().includes(text)) await once(stream, 'data');
}

const post = async (url, body) =>
  (
    await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-request-id': 'x'.repeat(64) },
      body: JSON.stringify(body),
    })
  ).json();

test('a server answers, and stops, while nobody reads its log', async () => {
  const { url, child, stop } = await startServer(SHARED);
  try {
    child.stdout.pause();
    // More lines than the pipe and its reader's buffer hold.
    for (let round = 0; round < 150; round++) {
      const answers = await Promise.all(
        Array.from({ length: 10 }, () => post(url, { query: '{ __typename }' })),
      );
      expect(answers).toEqual(Array(10).fill({ data: { __typename: 'Query' } }));
    }
    child.kill();
    expect(await once(child, 'exit')).toEqual([0, null]);
  } finally {
    await stop('SIGKILL');
  }
});

test("Apollo's own refusals are logged with their code, and a server outlives its log's reader", async () => {
  const { url, child, output, stop } = await startServer(SHARED);
  try {
    await post(url, [{ query: '{ __typename }' }]);
    await printed(child.stdout, output, 'Answered');
    expect(output()).toContain('"errors":["BAD_REQUEST"]');

    child.stdout.destroy();
    expect(await post(url, { query: '{ __typename }' })).toEqual({ data: { __typename: 'Query' } });
  } finally {
    expect(await stop()).toMatchObject({ status: 0, stderr: '' });
  }
});

test('a server stops when the shell that npx started it in is ended', async () => {
  const { shell, output, ended } = inShell('"$@" serve; true', { npm_lifecycle_event: 'npx' });
  await printed(shell.stdout, output, 'Ambit is ready');
  const [, url] = /ready at (\S+)/.exec(output());
  expect((await fetch(`${url}/health/live`)).status).toBe(200);

  shell.kill();
  await ended;
  await expect(fetch(`${url}/health/live`)).rejects.toThrow();
});

test('a command whose output is lost says so, and fails', async () => {
  const { slug } = await Organization.create();
  const { output, ended } = inShell(`"$@" roles export -o ${slug} >/dev/full`);
  expect(await ended).toEqual([1, null]);
  expect(output()).toBe('ambit: The command ran, but its output could not be written (ENOSPC).\n');
});
