import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { eventually } from '../support/eventually';
import { exampleIn, ReadersProject } from '../support/manual';
import { Organization } from '../support/organization';
import { createDatabase } from '../support/postgres';
import { startServer } from '../support/process';
import { integrate, ROTATE_KEY } from './operations';

const project = new ReadersProject();
const children = [];
let server;
afterAll(async () => {
  for (const child of children) child.kill();
  project.remove();
  await server?.stop();
});

function listen(url, key) {
  const code = exampleIn('subscriptions.md').replace('127.0.0.1:4000', new URL(url).host);
  const child = spawn(process.execPath, [project.write('listener.mjs', code)], { env: { KEY: key } });
  children.push(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return {
    printed: (text, times = 1) => eventually(() => expect(output.split(text)).toHaveLength(times + 1)),
    status: once(child, 'close').then(([status]) => status),
  };
}

/** Holds the port as a proxy would while the server is away, until one connection has failed on it. */
async function failOneConnection(port) {
  const standIn = createServer((_request, response) =>
    response.writeHead(502, { connection: 'close' }).end(),
  );
  await once(standIn.listen(port, '127.0.0.1'), 'request');
  await new Promise((closed) => standIn.close(closed));
}

test("the manual's listener outlives a restart, and stops when its key ends", async () => {
  const settings = { DATABASE_URL: await createDatabase() };
  server = await startServer(settings);
  const { port } = new URL(server.url);
  const { admin, builtIn } = await Organization.create(server.url);
  const integration = await integrate(admin, builtIn.MANAGER);
  const listener = listen(server.url, integration.token);
  await listener.printed('Listening.');
  await integration.create('DEALS', { name: 'Before' });
  await listener.printed('Before');

  await server.stop();
  await failOneConnection(port);
  // While this starts, connections are refused.
  server = await startServer({ ...settings, PORT: port });
  await listener.printed('Listening.', 2);
  await integration.create('DEALS', { name: 'After' });
  await listener.printed('After');

  await admin.get(ROTATE_KEY, { id: integration.id });
  await listener.printed('Stopped: 4403');
  expect(await listener.status).toBe(1);
});

test("the manual's listener does not retry a wrong key", async () => {
  const listener = listen(process.env.TEST_SERVER_URL, 'wrong');
  await listener.printed('Stopped: 4403');
  expect(await listener.status).toBe(1);
});
