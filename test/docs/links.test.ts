import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/processes.js';
import { filesIn, PAGES, proseOf, textOf } from './manual.js';

const LINK = /\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"|^\[[^\]]+\]: (\S+)/gm;

/** As GitHub makes them: a repeated heading gets -1, -2 and so on. */
function anchorsOf(page: string): string[] {
  const slugs = Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

const links = PAGES.flatMap((page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, 'code');
  return Array.from(prose.matchAll(LINK), (match) => match[1] ?? match[2] ?? match[3])
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = target.split('#');
      return { page, target, file: path ? join(dirname(page), path) : page, anchor };
    });
});

const leadsSomewhere = (file: string, anchor?: string) =>
  existsSync(join(ROOT, file)) && (anchor === undefined || anchorsOf(file).includes(anchor));

it('every link leads to a file, and every anchor to a heading', () => {
  expect(links.filter(({ anchor }) => anchor).length).toBeGreaterThan(20);
  const broken = links.filter(({ file, anchor }) => !leadsSomewhere(file, anchor));
  expect(broken.map(({ page, target }) => `${page}: ${target}`)).toEqual([]);
});

it('every page is linked from another', () => {
  const linked = new Set(links.filter(({ page, file }) => page !== file).map(({ file }) => file));
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.has(page))).toEqual([]);
});

it('every page that a message or a comment names exists', () => {
  const broken = ['packages', 'adapters']
    .flatMap((folder) => filesIn(folder, /\.ts$/))
    .flatMap((source) =>
      Array.from(textOf(source).matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g))
        .filter(([, file, anchor]) => !leadsSomewhere(file, anchor))
        .map(([target]) => `${source}: ${target}`),
    );
  expect(broken).toEqual([]);
});
