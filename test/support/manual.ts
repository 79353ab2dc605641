import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export interface Block {
  /** Page, section and language, such as `docs/lists.md#lists json`. A section's second of a language ends in ` 2`. */
  readonly id: string;
  readonly language: string;
  readonly text: string;
  /** The prose since the block or heading before it. */
  readonly lead: string;
}

const HEADING_OR_BLOCK =
  /^#+ (?<heading>[^\n]+)|^ *(?<fence>`{3,}|~{3,})(?<language>\w*)[^\n]*\n(?<text>.*?)^ *\k<fence>/gms;

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** A Markdown file, by its path from the root: its fenced blocks, its headings' anchors, and the text outside the blocks. */
export function readPage(page: string) {
  const source = readFileSync(join(ROOT, page), 'utf8');
  const anchors: string[] = [];
  const blocks: Block[] = [];
  let end = 0;
  for (const match of source.matchAll(HEADING_OR_BLOCK)) {
    const { heading, language, text } = match.groups;
    if (heading) {
      const anchor = anchorOf(heading);
      let unique = anchor;
      for (let repeat = 1; anchors.includes(unique); repeat++) unique = `${anchor}-${repeat}`;
      anchors.push(unique);
    } else {
      const name = `${page}#${anchors.at(-1)} ${language}`;
      const earlier = blocks.filter(({ id }) => id.replace(/ \d+$/, '') === name).length;
      const id = earlier ? `${name} ${earlier + 1}` : name;
      blocks.push({ id, language, text, lead: source.slice(end, match.index).trim() });
    }
    end = match.index + match[0].length;
  }
  const prose = source.replace(HEADING_OR_BLOCK, (whole, heading) => (heading ? whole : ''));
  return { anchors, blocks, prose };
}

/** The first JavaScript example on a page of the manual. */
export const exampleIn = (page: string) =>
  readPage(`docs/${page}`).blocks.find(({ language }) => language === 'js').text;

/** The file that a block belongs in: the last that its lead names. */
export const fileOf = ({ lead }: Block) => [...lead.matchAll(/`(\w+\.(?:m?js|html))`/g)].at(-1)[1];

/** The cells of the page's table rows that match. */
export const tableRows = (page: string, pattern: RegExp) =>
  readPage(page)
    .prose.split('\n')
    .filter((line) => line.startsWith('|') && pattern.test(line))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

/** The demo's passwords in what a first start printed, by the part of the address before the @. */
export const demoPasswords = (output: string): Record<string, string> =>
  Object.fromEntries(
    [...output.matchAll(/(\w+)@demo\.example +(\S+)/g)].map(([, user, password]) => [user, password]),
  );

/** Stands in for a port that the manual names, which something else may hold. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

/** A reader's project, with `ambit` and the libraries that the manual names installed. */
export class ReadersProject {
  readonly folder = mkdtempSync(join(tmpdir(), 'ambit-reader-'));

  constructor() {
    const modules = join(this.folder, 'node_modules');
    mkdirSync(modules);
    symlinkSync(ROOT, join(modules, 'ambit'));
    for (const name of ['@apollo', 'graphql-ws', 'standardwebhooks', 'ws'])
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
