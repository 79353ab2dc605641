import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PAGES, readPage, ROOT, tableRows } from '../support/manual';

function relativeLinks(page: string) {
  const prose = readPage(page).prose.replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((link) => !/^[a-z]+:/.test(link));
}

function leadsSomewhere(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || readPage(target).anchors.includes(anchor));
}

test('every relative link leads to a file, and every anchor to a heading', () => {
  const links = [...PAGES, 'CONTRIBUTING.md'].flatMap((page) =>
    relativeLinks(page).map((link) => ({ page, link })),
  );
  expect(links).toContainEqual({ page: 'README.md', link: 'docs/tutorial.md' });
  expect(links.filter(({ page, link }) => !leadsSomewhere(page, link))).toEqual([]);
  expect(leadsSomewhere('README.md', 'docs/missing.md')).toBe(false);
  expect(leadsSomewhere('README.md', 'docs/api.md#missing')).toBe(false);
});

test("the README's table has a row for each page", () => {
  const listed = tableRows('README.md', /^\| \[[^\]]+\]\(docs\//).map(([page]) => /\((.*)\)/.exec(page)[1]);
  expect(['README.md', ...listed].sort()).toEqual([...PAGES].sort());
});
