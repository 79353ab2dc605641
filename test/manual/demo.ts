import { join } from 'node:path';
import { Client } from '../support/client';
import { demoPasswords, freePort, ReadersProject, ROOT } from '../support/manual';
import { LOG_IN } from '../support/organization';
import { createDatabase } from '../support/postgres';
import { startServer } from '../support/process';
import { Terminal } from './terminal';

/** What a reader of the manual has: the demo, its passwords, a folder and a terminal. */
export class Demo {
  readonly project = new ReadersProject();
  server;
  databaseUrl: string;
  passwords: Record<string, string>;
  admin: Client;
  terminal: Terminal;
  private receiverPort: string;

  async start() {
    this.databaseUrl = await createDatabase();
    const database = { DATABASE_URL: this.databaseUrl };
    this.server = await startServer({ ...database, AMBIT_DEMO: 'on', AMBIT_WEBHOOK_ALLOW_PRIVATE: 'on' });
    this.passwords = demoPasswords(this.server.output());
    this.admin = await this.as('admin');
    this.receiverPort = await freePort();
    this.terminal = new Terminal(this.project.folder, database);
    this.terminal.type(`ambit() { node '${join(ROOT, 'dist/src/cli/main.js')}' "$@"; }`);
  }

  async stop() {
    await this.terminal?.close();
    await this.server?.stop();
    this.project.remove();
  }

  async as(user: string) {
    const input = { organizationSlug: 'demo', email: `${user}@demo.example`, password: this.passwords[user] };
    const { token } = await new Client(undefined, this.server.url).get(LOG_IN, { input });
    return new Client(token, this.server.url);
  }

  /** An example with this run's ports and passwords put in. */
  localize(text: string) {
    return text
      .replace(/127\.0\.0\.1:4000|\b4100\b/g, (found) =>
        found === '4100' ? this.receiverPort : new URL(this.server.url).host,
      )
      .replace(/token (\w+) PASSWORD/g, (_, user) => `token ${user} '${this.passwords[user]}'`);
  }

  async recordId(name: string) {
    const { nodes } = await this.admin.get(
      'query ($name: String!) { search(text: $name) { nodes { id name } } }',
      { name },
    );
    return nodes.find((record) => record.name === name).id;
  }

  async roleId(name: string) {
    return (await this.admin.get('{ roles { id name } }')).find((role) => role.name === name).id;
  }

  /** Asks to hide a field from a role, and gives the whole response. */
  async hide(role: string, module: string, field: string) {
    return this.admin.request(
      `mutation ($id: ID!, $field: String!) {
        updateRole(id: $id, input: { permissions: [{ module: ${module}, fields: [{ field: $field, access: HIDDEN }] }] }) { id }
      }`,
      { id: await this.roleId(role), field },
    );
  }
}
