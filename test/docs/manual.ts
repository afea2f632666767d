import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

export interface Snippet {
  file: string;
  /** Of the first line of code. */
  line: number;
  language: string;
  code: string;
}

const FENCE = /^( *)```(\w*).*\n([\s\S]*?)^ *```$/gm;
const DOC_COMMENT = /\/\*\*[\s\S]*?\*\//g;
/** Up to the next tag. An example in a fence is found as a fence. */
const BARE_EXAMPLE = /@example(?![^@]*```)[ \n]((?:(?!\n@\w).)*)/gs;

export const textOf = (file: string) => readFileSync(join(ROOT, file), 'utf8');

export const filesIn = (folder: string, ending: RegExp) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));

export const PAGES = ['README.md', ...filesIn('docs', /\.md$/)];

const linesBefore = (text: string, offset: number) => text.slice(0, offset).split('\n').length - 1;

function fenced(file: string, text: string, firstLine = 1): Snippet[] {
  return Array.from(text.matchAll(FENCE), ({ 1: indent, 2: language, 3: code, index }) => ({
    file,
    line: firstLine + linesBefore(text, index) + 1,
    language,
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

function docCommentExamples(file: string): Snippet[] {
  const source = textOf(file);
  return Array.from(source.matchAll(DOC_COMMENT)).flatMap(({ 0: comment, index }) => {
    const text = comment.slice(3, -2).replace(/^ *\* ?/gm, '');
    const line = 1 + linesBefore(source, index);
    const bare = Array.from(text.matchAll(BARE_EXAMPLE), (match) => ({
      file,
      line: line + linesBefore(text, match.index + '@example '.length),
      language: 'ts',
      code: match[1],
    }));
    return [...bare, ...fenced(file, text, line)];
  });
}

/** Every block of code in the manual, and every example in a doc comment. */
export const SNIPPETS = [
  ...PAGES.flatMap((page) => fenced(page, textOf(page))),
  ...['packages', 'adapters'].flatMap((folder) => filesIn(folder, /\.ts$/)).flatMap(docCommentExamples),
];

export const snippetsIn = (...languages: string[]) => SNIPPETS.filter(({ language }) => languages.includes(language));

/** A page without its blocks of code. */
export const proseOf = (page: string) => textOf(page).replace(FENCE, '');
