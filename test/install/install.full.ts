// Installs rowcast as a user would, into an empty project with only knex and pg, and uses it there.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import ExcelJS from 'exceljs';
import { beforeAll, describe, expect, it } from 'vitest';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { ROOT, TESTS } from '../support/processes.js';

/** A git install compiles better-sqlite3 where it has no binary to download, and never runs it. */
const QUICK_COMPILING = { CFLAGS: '-O0', CXXFLAGS: '-O0' };
const INSTALL_MS = 900_000;
const ENTRY_POINTS = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'))).exports)
  .filter((path) => path !== './package.json')
  .map((path) => `rowcast${path.slice(1)}`);
const tempFile = tempFiles();
const postgres = testDatabase('postgres');
const mysql = testDatabase('mysql');

async function run(cwd, command, ...args) {
  // Vitest's and npm's own settings must not reach the user's project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_PATH|npm_config_(allow_scripts|local_prefix))$/i.test(name),
    ),
  );
  const { stdout } = await promisify(execFile)(command, args, { cwd, env: { ...QUICK_COMPILING, ...env } }).catch(
    (error) => {
      throw Object.assign(error, { message: `${error.message}\n${error.stdout}` });
    },
  );
  return stdout.trim();
}

/** A copy of the build is packed, since packing here would build anew under the other tests. */
async function pack() {
  const folder = tempFile('rowcast');
  for (const name of ['dist', 'README.md', 'LICENSE'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  return join(folder, await run(folder, 'npm', 'pack', '--silent'));
}

async function install(source) {
  const project = tempFile('project');
  cpSync(new URL('project', import.meta.url), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', source, 'knex', 'pg');
  return project;
}

async function expectOrders(path) {
  const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(path)).worksheets;
  expect([sheet.name, sheet.getRow(1).values.slice(1), sheet.getRow(2).values.slice(1)]).toEqual([
    'orders',
    ['id', 'price', 'day'],
    [1, 12.5, new Date('2024-03-10')],
  ]);
}

describe.runIf(hasDatabase('postgres') && hasDatabase('mysql'))('an installed package', () => {
  let project: string;
  const node = (...args) => run(project, process.execPath, ...args);
  const rowcast = (cwd, ...args) => run(cwd, 'npx', '--no-install', 'rowcast', 'export', ...args);

  beforeAll(async () => {
    for (const { knex } of [postgres, mysql]) {
      await knex.raw('create table orders (id integer, price decimal(8, 2), day date)');
      await knex('orders').insert({ id: 1, price: '12.50', day: '2024-03-10' });
    }
    project = await install(await pack());
  }, INSTALL_MS);

  describe.each([[[]], [['--no-experimental-require-module']]])('under node %j', (flags) => {
    it.each(['import.mjs', 'require.cjs'])('works in %s', async (script) => {
      const path = tempFile('orders.xlsx');
      await node(...flags, script, postgres.url, 'orders', path, ...ENTRY_POINTS);
      await expectOrders(path);
    });

    it('is one copy for import and require', async () => {
      expect(await node(...flags, 'both.mjs', ...ENTRY_POINTS)).toBe('one copy');
    });
  });

  it("works under Jest's defaults", async () => {
    const results = await run(
      project,
      'env',
      `DATABASE_URL=${postgres.url}`,
      join(TESTS, 'node_modules/.bin/jest'),
      '--json',
    );
    expect(JSON.parse(results)).toMatchObject({ success: true, numPassedTests: 2 });
  });

  it.each([
    ['esm', 'mjs'],
    ['cjs', 'cjs'],
  ])('works in an esbuild bundle in %s, away from node_modules', async (format, extension) => {
    const outfile = tempFile(`bundle.${extension}`);
    const contents = `require('./tour.cjs')(${JSON.stringify(postgres.url)}).then(console.log);`;
    const stdin = { contents, resolveDir: project };
    await build({ stdin, bundle: true, platform: 'node', format, outfile, logLevel: 'silent' });
    expect(await run(dirname(outfile), process.execPath, outfile)).toBe('toured');
  });

  it('blames a package that is missing from a bundle, and not the file', async () => {
    const outfile = tempFile('bundle.mjs');
    const contents = `require('./tour.cjs')().catch(({ code, message }) => console.log(code, message));`;
    const stdin = { contents, resolveDir: project };
    await build({ stdin, bundle: true, platform: 'node', format: 'esm', outfile, external: ['yauzl'] });
    expect(await run(dirname(outfile), process.execPath, outfile)).toMatch(/^MISSING_PACKAGE .*the package yauzl/);
  });

  it('brings no driver into a bundle that only exports', async () => {
    const stdin = { contents: "export * from 'rowcast';", resolveDir: project };
    const { metafile } = await build({ stdin, bundle: true, platform: 'node', write: false, metafile: true });
    expect(Object.keys(metafile.inputs).filter((path) => /node_modules.(mysql2|pg-protocol|zod)\b/.test(path))).toEqual(
      [],
    );
  });

  // With Node's types alone, so that a declaration which needs one of our development packages fails.
  it.each([
    [5, 'commonjs', 'node', ['ts']],
    [5, 'node16', 'node16', ['cts', 'mts']],
    [5, 'nodenext', 'nodenext', ['cts', 'mts']],
    [5, 'esnext', 'bundler', ['ts']],
    [7, 'nodenext', 'nodenext', ['cts', 'mts']],
  ])(
    'has types for TypeScript %i with module %s and resolution %s',
    async (version, module, resolution, extensions) => {
      const nodeTypes = join(project, 'node_modules/@types/node');
      mkdirSync(dirname(nodeTypes), { recursive: true });
      if (!existsSync(nodeTypes)) symlinkSync(join(ROOT, 'node_modules/@types/node'), nodeTypes);
      const text =
        ENTRY_POINTS.map((name, index) => `export * as entry${index} from '${name}';\n`).join('') +
        readFileSync(join(project, 'types.mts'));
      const files = extensions.map((extension) => `use.${extension}`);
      for (const file of files) writeFileSync(join(project, file), text);
      const tsc = join(version === 5 ? TESTS : ROOT, 'node_modules/typescript/bin/tsc');
      expect(await node(tsc, '--version')).toContain(`Version ${version}.`);
      const options = ['--noEmit', '--strict', '--esModuleInterop', '--target', 'es2022', '--types', 'node'];
      expect(await node(tsc, ...options, '--module', module, '--moduleResolution', resolution, ...files)).toBe('');
    },
  );

  it.each([postgres, mysql])('has a command that reads $dialect', async ({ url }) => {
    const path = tempFile('orders.xlsx');
    await rowcast(project, url, '--table', 'orders', '-o', path);
    await expectOrders(path);
  });

  it('says what to install for SQLite', async () => {
    writeFileSync(join(project, 'empty.db'), '');
    await expect(rowcast(project, 'empty.db', '--table', 'a', '-o', 'a.csv')).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^error: .*npm install better-sqlite3/),
    });
  });

  it('builds itself from a git URL, which gives the last commit', { timeout: INSTALL_MS }, async () => {
    const commit = await run(ROOT, 'git', 'rev-parse', 'HEAD');
    const fromGit = await install(`git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`);
    const [required, command] = [tempFile('orders.xlsx'), tempFile('orders.xlsx')];
    await run(
      fromGit,
      process.execPath,
      '--no-experimental-require-module',
      'require.cjs',
      postgres.url,
      'orders',
      required,
      ...ENTRY_POINTS,
    );
    await rowcast(fromGit, postgres.url, '--table', 'orders', '-o', command);
    for (const path of [required, command]) await expectOrders(path);
  });
});
