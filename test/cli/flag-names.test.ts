import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { flagNamer } from '../../packages/cli/flag-names.js';
import { exportRows } from '../../packages/rowcast/index.js';
import { runCli } from '../support/cli-in-process.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { ROOT } from '../support/processes.js';
import { commands, LIBRARY_NAME } from './library-names.js';

describe('every message in the source', () => {
  /** What no command runs, and what reads job files, whose keys are the library's options. */
  const UNREACHED =
    /^packages\/(?:cli|workbook|rowcast|dump\/(?:jobs|queue|delivery))\/|^adapters\/(?!databases\/(?:postgres|mysql|sqlite|shared)\/)|\/sqlite3\//;
  const marked: { file: string; words: string; isRead: boolean }[] = [];
  const unmarked: string[] = [];
  const early: string[] = [];

  function visit(node: ts.Node, file: string, isInFunction: boolean): void {
    const marker =
      ts.isCallExpression(node) && /^(?:optionName|readOptionName|inCode)$/.exec(node.expression.getText());
    if (marker) {
      const [words] = node.arguments;
      if (!isInFunction) early.push(`${file}: ${node.getText()}`);
      if (marker[0] !== 'inCode' && ts.isStringLiteralLike(words))
        marked.push({ file, words: words.text, isRead: marker[0] === 'readOptionName' });
      return;
    }
    const text = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) ? node.text : '';
    if (/\w \w+ \w/.test(text) && !text.includes('\n') && LIBRARY_NAME.test(text)) unmarked.push(`${file}: ${text}`);
    node.forEachChild((child) => visit(child, file, isInFunction || ts.isFunctionLike(node)));
  }

  beforeAll(() => {
    for (const top of ['packages', 'adapters']) {
      for (const name of readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' })) {
        const file = `${top}/${name.replaceAll('\\', '/')}`;
        if (!file.endsWith('.ts') || UNREACHED.test(file)) continue;
        const source = readFileSync(join(ROOT, file), 'utf8');
        if (/ptionName\(|inCode\(/.test(source) || LIBRARY_NAME.test(source))
          visit(ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true), file, false);
      }
    }
  });

  it('marks each option that has a flag with optionName', () => expect(unmarked).toEqual([]));
  it('marks it in a function, which runs after the command is known', () => expect(early).toEqual([]));

  it('marks only what some command has a flag for', () => {
    expect(marked.length).toBeGreaterThan(100);
    const lacking = marked.filter(({ words, isRead }) =>
      commands.every((command) => !/--(?!options)/.test(flagNamer(command)(words, isRead))),
    );
    // The last two stand for whichever of several flags were given.
    expect(lacking.map(({ words }) => words).sort()).toEqual(['s3.partSize', 'tables', 'the csv options']);
  });
});

describe('a run', () => {
  const path = tempFiles();
  const db = testDatabase('sqlite');
  beforeAll(async () => {
    await db.knex.raw('create table t (id integer, "select" text, "maxRows" text, "csv.quote" text)');
    await db.knex.raw("insert into t values (1, 'a', 'b', 'c'), (2, 'a', 'b', 'c')");
  });
  const csv = (text = 'a,b\n1,2\n') => {
    const file = path('in.csv');
    writeFileSync(file, text);
    return file;
  };

  it("leaves users' own names alone, also where they are those of options", async () => {
    const run = (...flags: string[]) => runCli('export', db.url, '--table', 't', '-o', path('out.xlsx'), ...flags);
    expect((await run('--select', 'selec')).error).toBe(
      '--select names the column "selec", which the data does not have. Did you mean "select"?',
    );
    expect((await run('--total', 'csv.quote=summ')).error).toBe(
      '--total for "csv.quote" cannot be "summ". Did you mean "sum"?',
    );
    expect((await run('--omit', 'maxRows', '--note', 'maxRows=x')).stderr).toContain(
      'The options of column "maxRows" have no effect on the file, since --select or --omit leaves it out.',
    );
  });

  it('tells the flags of the input from those of the output', async () => {
    expect((await runCli('convert', csv(), path('a.csv'), '--in-delimiter', 'ab')).error).toMatch(
      /^--in-delimiter must/,
    );
    expect((await runCli('convert', csv(), path('a.csv'), '--delimiter', 'ab')).error).toMatch(/^--delimiter must/);
  });

  it('of the library names its options', async () => {
    await expect(exportRows([{ a: 1 }], path('a.csv'), { maxRows: 0 })).rejects.toThrow('or raise maxRows.');
  });
});
