import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import * as commands from '../../packages/cli/commands/index.js';
import { refuseRepeatedFlags } from '../../packages/cli/repeated-flags.js';
import { loadJobs } from '../../packages/dump/jobs/index.js';
import { tempFiles } from '../support/files.js';
import { filesIn, PAGES, proseOf, SNIPPETS, snippetsIn, textOf } from './manual.js';
import { typeErrors } from './type-errors.js';

const path = tempFiles();

it('every snippet is in a language that is checked here, or is no code of ours', () => {
  const known = ['js', 'ts', 'sh', 'yaml', 'json', 'ini', 'sql', 'text', ''];
  expect(SNIPPETS.filter(({ language }) => !known.includes(language))).toEqual([]);
});

describe('JavaScript and TypeScript', () => {
  it("compile against the package's types, where a misspelling does not", async () => {
    const misspelt = [
      ['js', "await exportQuery(db('orders'), 'orders.xlsx', { shet: 'Orders' });"],
      ['js', "const options = { sheet: 'Orders', titel: 'Orders' };\nawait exportRows([], 'orders.xlsx', options);"],
      ['js', "import { exportRows } from 'rowcast';\nawait exportQuery(db('orders'), 'orders.xlsx');"],
      ['ts', "sheet.wirte('A1', 1);"],
    ].map(([language, code], index) => ({ file: `misspelt-${index}`, line: 1, language, code }));
    const snippets = snippetsIn('js', 'ts');
    expect(snippets.length).toBeGreaterThan(80);
    const errors = await typeErrors([...snippets, ...misspelt]);
    expect(errors.filter((error) => !error.startsWith('misspelt'))).toEqual([]);
    expect(new Set(errors.map((error) => error.split(':')[0]))).toEqual(new Set(misspelt.map(({ file }) => file)));
  });

  // knex's types let the module be called with a string, so the compiler does not see this.
  it('call a knex instance db', () => {
    const pages = PAGES.filter((page) => /\bknex\(['"`]|\bknex\.raw\b/.test(textOf(page)));
    const examples = snippetsIn('ts').filter(({ code }) => /\bknex\(['"`]/.test(code));
    expect([...pages, ...examples.map(({ file, line }) => `${file}:${line}`)]).toEqual([]);
  });
});

it.each(snippetsIn('json'))('the JSON at $file:$line parses', ({ code }) => {
  expect(JSON.parse(code)).toBeTypeOf('object');
});

describe('job files', () => {
  const JOB = { name: 'job', database: 'shop.db', out: 'dumps' };
  const VARIABLES = {
    DATABASE_URL: 'postgres://localhost/shop',
    REDIS_URL: 'redis://localhost',
    SMTP_URL: 'smtp://localhost',
    ALERT_URL: 'http://localhost/alert',
  };
  const examples = filesIn('docs', /\.yaml$/).map((file) => ({ file, line: 1, code: textOf(file) }));
  /** Kubernetes' manifests have an apiVersion. */
  const ours = [...snippetsIn('yaml'), ...examples].filter(({ code }) => !parse(code).apiVersion);

  it.each(ours)('$file:$line loads', async ({ code }) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const [, name] of code.matchAll(/\$\{(\w+)\}/g)) vi.stubEnv(name, VARIABLES[name] ?? 'secret');
    // A snippet is a whole file, some keys of a job, or a file for the flag --options, which its first line names.
    const content = parse(code);
    const keys = /^#.*\boptions\b/.test(code) ? { format: 'xlsx', options: content } : content;
    const file = path('jobs.yaml');
    writeFileSync(file, content.jobs ? code : stringify({ jobs: [{ ...JOB, ...keys }] }));
    expect((await loadJobs(file)).jobs.length).toBeGreaterThan(0);
  });
});

describe('command lines', () => {
  const WORD = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;

  /** The real commands and flags, which do nothing. */
  function idleProgram(): Command {
    const program = new Command('rowcast').exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
    for (const add of Object.values(commands)) add(program);
    refuseRepeatedFlags(program);
    for (const command of program.commands) command.action(() => {});
    return program.version('0');
  }

  /** The words between `rowcast` and a pipe, a redirection or a comment. */
  function argumentsOf(line: string): string[] {
    const words = line.match(WORD) ?? [];
    const rest = words.slice(words.findIndex((word) => word.endsWith('rowcast')) + 1);
    const end = rest.findIndex((word) => /^(?:[|&<#]|\d?>)/.test(word));
    return (end < 0 ? rest : rest.slice(0, end)).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
  }

  const calls = snippetsIn('sh', 'ini').flatMap(({ file, code }) =>
    code
      .replaceAll('\\\n', '')
      .split('\n')
      .filter((line) => /(?:^|npx |bin\/|[|&] |=\S+ )rowcast /.test(line))
      .map((line) => ({ file, line })),
  );

  it('are found', () => expect(calls.length).toBeGreaterThan(15));

  it.each(calls)('$file: $line', async ({ line }) => {
    const parsing = idleProgram().parseAsync(argumentsOf(line), { from: 'user' });
    // --help and --version end the program, with success.
    expect(await parsing.then(() => '').catch((error) => (error.exitCode === 0 ? '' : error.message))).toBe('');
  });

  it('in a sentence name real commands and flags', () => {
    const program = idleProgram();
    const unknown = PAGES.flatMap((page) =>
      Array.from(proseOf(page).matchAll(/`(?:npx )?(rowcast [a-z][^`]*)`/g)).flatMap(([, line]) => {
        const [name, ...words] = argumentsOf(line);
        const flags = program.commands.find((command) => command.name() === name)?.options;
        const isKnown = (word: string) =>
          word === '--help' || flags?.some((flag) => [flag.long, flag.short].includes(word));
        return flags && words.filter((word) => /^--?[a-z]/.test(word)).every(isKnown) ? [] : [`${page}: ${line}`];
      }),
    );
    expect(unknown).toEqual([]);
  });

  it('a flag that stands alone in a sentence or a table belongs to some command', () => {
    const flags = idleProgram().commands.flatMap(({ options }) => options.map(({ long }) => long));
    const known = new Set(['--help', '--version', ...flags]);
    const unknown = PAGES.flatMap((page) =>
      Array.from(proseOf(page).matchAll(/`(--[a-z][a-z\d-]*)[^`]*`/g))
        .filter(([, flag]) => !known.has(flag))
        .map(([, flag]) => `${page}: ${flag}`),
    );
    expect(unknown).toEqual([]);
  });
});
