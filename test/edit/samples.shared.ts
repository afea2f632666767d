import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { exportRows, exportSheets } from '../../packages/rowcast/index.js';
import { readWorkbook } from '../../packages/rowcast/read.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { python } from '../support/outside-tools.js';
import { changedParts } from './support.js';

const shared = fileURLToPath(new URL('../../../shared/', import.meta.url));
const file = tempFiles();
const filesIn = (folder, pattern) => readdirSync(`${shared}data/${folder}`).filter((name) => pattern.test(name));
const ROWS = [{ id: 1, name: 'new', day: new Date('2024-02-01') }];
/** The parts that a new sheet must join. */
const LISTS = /^\[Content_Types]|(?:workbook\d*|styles|sharedStrings)\.xml(?:\.rels)?$/i;

const TABLES = `
import sys, json, openpyxl
from openpyxl.utils.escape import unescape
print(json.dumps([[t.displayName, [unescape(c.name) for c in t.tableColumns]] for s in openpyxl.load_workbook(sys.argv[1]) for t in s.tables.values()]))`;

const cellsOf = async (path) =>
  (await readWorkbook(path)).sheets.map(({ rows }) =>
    rows.flat().map(({ address, value, numberFormat, formula }) => ({ address, value, numberFormat, formula })),
  );

async function appendTo(source) {
  const path = file('book.xlsx');
  await exportRows(ROWS, path, { template: source, sheet: 'Added' });
  expect((await changedParts(source, path)).filter((name) => !LISTS.test(name))).toEqual([]);
  const sheets = await cellsOf(path);
  expect(sheets.pop().map(({ value }) => value)).toEqual([...Object.keys(ROWS[0]), ...Object.values(ROWS[0])]);
  expect(sheets).toEqual(await cellsOf(source));
  return path;
}

function expectSound(paths) {
  expect(spawnSync(`${shared}tools/check-xlsx`, paths).stdout.toString()).toBe(
    `${paths.length} of ${paths.length} files conform\n`,
  );
}

describe('the workbooks that Excel made', { timeout: 300_000 }, () => {
  const sources = filesIn('excel-made', /\.xlsx$/).map((name) => `${shared}data/excel-made/${name}`);

  test('take another sheet, and keep their own and their tables byte for byte', async () => {
    expect(sources).toHaveLength(56);
    const paths = [];
    for (const source of sources) paths.push(await appendTo(source));
    expectSound(paths);
  });

  test('take fewer and more rows in each of their tables', async () => {
    const paths = [];
    for (const source of sources.filter((name) => /table\d+\.xlsx$/.test(name))) {
      const tables = await python(TABLES, source);
      for (const count of [1, 40]) {
        const path = file('book.xlsx');
        const fills = tables.map(([intoTable, names]) => ({
          intoTable,
          data: Array(count).fill(Object.fromEntries(names.map((name) => [name, 77]))),
        }));
        await exportSheets(fills, path, { template: source });
        const filled = (await cellsOf(path)).flat().filter(({ value }) => value === 77);
        expect(filled.length, source).toBeGreaterThanOrEqual(count * tables.length);
        paths.push(path);
      }
    }
    expect(paths.length).toBeGreaterThan(60);
    expectSound(paths);
  });
});

describe.each(filesIn('reader', /\.xlsx$/))('%s', (name) => {
  const source = `${shared}data/reader/${name}`;

  test('takes another sheet', async () => {
    if (/strict/i.test(name)) await expect(appendTo(source)).rejects.toThrow(/Strict/);
    else await appendTo(source);
  });
});

describe.each(filesIn('reader', /\.xlsx?$/))('%s', (name) => {
  test('opens, takes a cell on every sheet, and keeps the others', async () => {
    const [source, path] = [`${shared}data/reader/${name}`, file('book.xlsx')];
    const book = await Workbook.open(source);
    for (const sheet of book.sheets) sheet.write(sheet.nextRow + 5, 100, 'added');
    await book.save(path);
    const constants = (sheets) =>
      sheets.map((cells) =>
        cells.flatMap(({ address, value, formula }) =>
          formula || value === ''
            ? []
            : `${address} ${typeof value === 'number' ? value.toFixed(7) : JSON.stringify(value)}`,
        ),
      );
    const after = constants(await cellsOf(path));
    for (const cells of after) expect(cells.pop()).toMatch(/"added"$/);
    expect(after).toEqual(constants(await cellsOf(source)));
  });
});
