import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { exportBuffer } from '../../packages/rowcast/index.js';
import { THINGS } from '../adapters/databases/cursor-drivers.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { generatePrismaClient } from '../support/prisma.js';
import { ROOT, start, TESTS } from '../support/processes.js';
import { queriesOf } from './types/queries.js';

const COMPILERS = { 5: TESTS, 7: ROOT };
const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  module: 'nodenext',
  target: 'es2023',
  types: ['node'],
};

let prisma: Awaited<ReturnType<typeof generatePrismaClient>>;
beforeAll(async () => {
  prisma = await generatePrismaClient();
  cpSync(join(TESTS, 'rowcast/types'), prisma.folder, { recursive: true });
  writeFileSync(join(prisma.folder, 'package.json'), '{ "type": "module" }');
});
afterAll(() => prisma.remove());

async function compile(version: number, files: string[], options = {}): Promise<string> {
  const project = { compilerOptions: { ...OPTIONS, ...options }, files };
  writeFileSync(join(prisma.folder, 'tsconfig.json'), JSON.stringify(project));
  const compiler = join(COMPILERS[version], 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = await start(process.execPath, [compiler, '-p', '.'], { cwd: prisma.folder }).ended;
  return stdout + stderr;
}

describe.each([5, 7])('TypeScript %i', (version) => {
  it('checks named rows, infers those of queries, and compiles programs for 0.1.0', async () => {
    expect(await compile(version, ['named.ts', 'inferred.ts', 'released.ts'])).toBe('');
  }, 120_000);

  it('does so without the DOM', async () => {
    expect(await compile(version, ['named.ts', 'released.ts'], { lib: ['es2023'] })).toBe('');
  });

  it('compiles programs for 0.1.0 under other settings', async () => {
    const strictest = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
    expect(await compile(version, ['released.ts'], strictest)).toBe('');
    expect(await compile(version, ['released.ts'], { strict: false })).toBe('');
  });
});

describe('an editor', () => {
  const PRELUDE = `import { exportBuffer, exportQuery, exportResponse, exportRows } from 'rowcast';
    import 'rowcast/knex';
    import type { Queries } from './queries.js';
    declare const queries: Queries;
    interface Order { id: number; placed: Date; customer?: { city: string } }
    declare const orders: Order[];`;
  let text = '';
  let service: ts.LanguageService;

  /** Gives the file, and the place of the `|` in it. */
  function edit(code: string): [string, number] {
    const file = join(prisma.folder, 'edited.ts');
    text = PRELUDE + code.replace('|', '');
    const read = (name: string) => (name === file ? text : ts.sys.readFile(name));
    service ??= ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ts.convertCompilerOptionsFromJson(OPTIONS, TESTS).options,
      getScriptFileNames: () => [file],
      getScriptVersion: (name) => (name === file ? text : ''),
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name) ?? ''),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
    });
    return [file, PRELUDE.length + code.indexOf('|')];
  }

  function offered(code: string): string[] {
    const place = edit(code);
    const entries = service.getCompletionsAtPosition(...place, {})?.entries ?? [];
    return entries.map(({ name }) => name.replaceAll('"', '')).sort();
  }

  const ORDER = 'customer customer.city id placed';
  const THING = 'big id name paid price seen';
  it.each([
    ["exportRows<Order>(orders, 'a', ", ORDER],
    ["exportRows(orders, 'a', ", ORDER],
    ['exportBuffer<Order>(orders, ', ORDER],
    ["exportQuery<Order>(queries.knex, 'a', ", ORDER],
    ["exportQuery(queries.knex, 'a', ", THING],
    ["queries.knex.exportTo('a', ", THING],
    ['exportResponse(queries.knex, ', THING],
    ["exportQuery(queries.kysely, 'a', ", 'big cost id seen'],
    ["exportQuery(queries.drizzle, 'a', ", 'big id name price seen'],
    ["exportQuery(queries.drizzleNested, 'a', ", 'thing.name twice'],
    ["exportQuery(queries.prismaSelect, 'a', ", 'holder.born total'],
    ["exportQuery({ model: queries.prisma, options: { select: { id: true } } }, 'a', ", 'id'],
  ])('offers the columns in %s', (call, names) => {
    for (const option of [
      "select: ['|']",
      "omit: ['|']",
      "splitBy: '|'",
      'columns: { | }',
      "charts: [{ type: 'line', series: ['|'] }]",
    ])
      expect(offered(`${call}{ ${option} })`).join(' '), option).toBe(names);
  });

  it.each(
    Object.entries({
      rowcast: 'exportQuery exportRows exportSheets toExcel exportStream exportBuffer exportResponse createRowStream',
      'rowcast/read': 'readWorkbook openWorkbook convertWorkbook',
      'rowcast/dump': 'dumpDatabase scheduleDumps restoreDump verifyDump',
      'rowcast/knex': 'extendKnex',
      'rowcast/dataframe': 'extendDataFrame',
    }),
  )('shows an example for the main functions of %s', (entry, names) => {
    for (const name of names.split(' ')) {
      const place = edit(`import * as entry from '${entry}'; entry.|${name}({})`);
      const example = service.getQuickInfoAtPosition(...place)?.tags?.find((tag) => tag.name === 'example');
      expect(ts.displayPartsToString(example?.text), name).toContain(name);
    }
  });

  it('offers options, and the members of values', () => {
    expect(offered("exportQuery(queries.kysely, 'a', { | })")).toContain('rowStyle');
    expect(offered("exportQuery({ client: {}, | }, 'a')")).toContain('sql');
    expect(offered("exportQuery(queries.kysely, 'a', { columns: { id: { | } } })")).toContain('numberFormat');
    expect(offered("exportQuery(queries.kysely, 'a', { rowStyle: (row) => row.| })")).toContain('cost');
    expect(offered("exportRows<Order>(orders, 'a', { columns: { placed: { map: (d) => d.| } } })")).toContain(
      'getTime',
    );
  });
});

describe.runIf(hasDatabase('postgres'))('what callbacks get from a query', () => {
  const db = testDatabase('postgres');
  const TABLES = `${THINGS};
    create table "Holder" (id int, card text, born date);
    insert into "Holder" values (1, '1111', '1990-06-15');
    create table "Order" (shop text, number int, total decimal(12,2), "holderId" int);
    insert into "Order" values ('a', 1, 2.5, 1), ('a', 2, 3, null);
    create table "Kind" (id int, at time(3), json jsonb, tags text[], bytes bytea, "any" decimal(65,30));
    insert into "Kind" values (1, '13:30:00.25', '{"a": [1]}', '{x,y}', '\\x00ff', 12345678901234567890.5)`;

  function literal(value: unknown): string {
    if (value instanceof Date) return 'new Date()';
    return Buffer.isBuffer(value) ? 'Buffer.alloc(0)' : inspect(value);
  }

  it('has the keys and the types that RowOf says', async () => {
    await db.knex.raw(TABLES);
    const pool = new pg.Pool({ connectionString: db.url });
    const client = new prisma.generated.PrismaClient({ adapter: new PrismaPg({ connectionString: db.url }) });
    onTestFinished(async () => void (await Promise.all([pool.end(), client.$disconnect()])));
    const lines = ["import type { RowOf } from 'rowcast';", "import type { Queries } from './queries.js';"];
    for (const [name, query] of Object.entries(queriesOf(pool, db.knex, client))) {
      const type = `RowOf<Queries['${name}']>`;
      const rowStyle = (row: object): undefined => {
        const fields = Object.entries(row).map(([key, value]) => `'${key}': ${literal(value)}`);
        lines.push(`({ ${fields.join(', ')} }) satisfies ${type};`);
      };
      expect((await exportBuffer(query, { rowStyle })).report.rows, name).toBeGreaterThan(0);
      lines.push('// @ts-expect-error: it is not any', `({}) satisfies ${type};`);
    }
    writeFileSync(join(prisma.folder, 'seen.ts'), lines.join('\n'));
    expect(await compile(7, ['seen.ts'])).toBe('');
  });
});
