import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { version } from '../../package.json';
import { Organization } from '../support/organization';
import { startServer } from '../support/process';

const ROOT = join(__dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'ambit-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// As from a user's shell: what an outer `npm run` exports would point the inner npm at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|NODE_ENV$|INIT_CWD$)/.test(name),
  ),
);
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();

async function tarball() {
  return join(scratch, (await run(ROOT, 'npm', 'pack', '--pack-destination', scratch)).split('\n').at(-1));
}

/** Holds what is committed. */
async function gitUrl() {
  await run(scratch, 'git', 'init', '--bare', '--initial-branch=main', 'ambit.git');
  await run(join(scratch, 'ambit.git'), 'git', 'fetch', '--update-shallow', ROOT, 'HEAD:refs/heads/main');
  return `git+file://${scratch}/ambit.git`;
}

test.each([tarball, gitUrl].map((source) => [source.name, source]))(
  'installed in an empty folder from a %s, it serves everything',
  async (name, source) => {
    const folder = join(scratch, name);
    mkdirSync(folder);
    await run(folder, 'npm', 'install', '--no-audit', '--no-fund', await source());
    const command = join(folder, 'node_modules/.bin/ambit');
    expect(await run(folder, command, '--version')).toBe(version);

    const server = await startServer({ AMBIT_DATA_DIR: join(folder, '.ambit') }, command);
    try {
      const { admin } = await Organization.create(server.url);
      await admin.create('CONTACTS');
      expect(await admin.get('{ contacts { totalCount } }')).toEqual({ totalCount: 1 });
      for (const app of ['graphiql', 'console']) {
        const [, script] = /<script[^>]* src="([^"]+)"/.exec(
          await (await fetch(`${server.url}/${app}`)).text(),
        );
        expect((await fetch(server.url + script)).headers.get('content-type')).toContain('javascript');
      }
    } finally {
      expect((await server.stop()).status).toBe(0);
    }
  },
);
