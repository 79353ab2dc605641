import { execFileSync } from 'node:child_process';
import { Client } from '../support/client';
import { DataDirectory } from '../support/data-directory';
import { eventually } from '../support/eventually';
import { Organization } from '../support/organization';

const data = new DataDirectory();
let server, token;
beforeAll(async () => {
  server = await data.start();
  token = (await Organization.create(server.url)).admin.token;
});
afterAll(() => data.remove());

function killPostgres() {
  const { pid } = data.postmaster();
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  process.kill(pid, 'SIGKILL');
  for (const [child] of processes.filter(([, parent]) => parent === pid)) {
    try {
      process.kill(child, 'SIGKILL');
    } catch {
      // It has noticed already.
    }
  }
}

test.each([
  ['the server', { ambit: true }],
  ['PostgreSQL', { postgres: true }],
  ['both', { ambit: true, postgres: true }],
])(
  'after kill -9 of %s under concurrent writes, every acknowledged write is there',
  async (_victim, { ambit, postgres }) => {
    const acknowledged = [];
    const writer = new Client(token, server.url);
    const writers = Array.from({ length: 8 }, async () => {
      for (;;)
        acknowledged.push(
          (await writer.get('mutation { createContact(input: { name: "Kept" }) { id } }')).id,
        );
    });
    const stopped = Promise.allSettled(writers);
    await eventually(() => expect(acknowledged.length).toBeGreaterThan(40));

    if (ambit) server.child.kill('SIGKILL');
    if (postgres) killPostgres();
    await stopped;
    if (ambit) server = await data.start();

    const read = (path) =>
      fetch(`${server.url}${path}`, { headers: { authorization: `Bearer ${token}` } }).then((answer) =>
        answer.text(),
      );
    await eventually(async () => expect(await read('/health/ready')).toContain('"ready"'));
    const exported = await read('/export/contacts.csv');
    expect(acknowledged.filter((id) => !exported.includes(id))).toEqual([]);

    // A write is whole or absent: each record has its audit event.
    const counts =
      '{ contacts { totalCount } auditLog(filter: { action: "record.created" }) { totalCount } }';
    const { contacts, auditLog } = (await new Client(token, server.url).request(counts)).data;
    expect(auditLog).toEqual(contacts);
  },
);
