import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(__dirname, '../..');

/** The first JavaScript example on a page of the manual. */
export const exampleIn = (page: string) =>
  /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs', page), 'utf8'))[1];

/** A reader's project, with `ambit` and the libraries that the manual names installed. */
export class ReadersProject {
  readonly folder = mkdtempSync(join(tmpdir(), 'ambit-reader-'));

  constructor() {
    const modules = join(this.folder, 'node_modules');
    mkdirSync(modules);
    symlinkSync(ROOT, join(modules, 'ambit'));
    for (const name of ['@apollo', 'graphql-ws', 'ws'])
      symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }

  write(name: string, text: string) {
    writeFileSync(join(this.folder, name), text);
    return join(this.folder, name);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
