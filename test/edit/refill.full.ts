import { copyFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportSheets } from '../../packages/rowcast/index.js';
import { columnLetters, formula, Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasLibreOffice, libreOffice } from '../support/outside-tools.js';
import { openBook } from '../support/sheets.js';

const file = tempFiles();
const count = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 12 }));
const CASE = fc.record({
  top: fc.nat(3),
  left: fc.nat(2),
  gap: fc.nat(2),
  totals: fc.boolean(),
  beside: fc.boolean(),
  wideMerge: fc.boolean(),
  appends: fc.boolean(),
  savedByOffice: fc.boolean(),
  old: fc.tuple(count, count),
  fresh: fc.tuple(count, count),
});

const rowsOf = (count, base) =>
  Array.from({ length: count }, (_, i) => ({ item: `item ${base + i}`, amount: base + i * i }));

/** Two tables, one above the other, with formulas in, beside, between and below them and on another sheet. */
async function build(path, { top, left, gap, totals, beside, wideMerge }, upper, lower) {
  const book = new Workbook();
  const sheet = book.addSheet('My data');
  const [item, amount, , balance, , side] = [0, 1, 2, 3, 4, 5].map((offset) => columnLetters(left + offset));
  const [first, last] = [top + 2, top + 1 + upper.length];
  const footer = last + Number(totals) + gap + 1;
  const second = footer + 3;
  const end = second + lower.length;
  const rate = `$${amount}$${end + 2}`;
  const amounts = `${amount}${first}:${amount}${last}`;
  const fixed = `$${amount}$${first}:$${amount}$${last}`;
  sheet.addTable(`${item}${top + 1}`, {
    name: 'Upper',
    columns: [
      'item',
      { header: 'amount', total: totals ? 'sum' : undefined },
      { header: 'share', formula: `${amount}${first}*${rate}/SUM(${fixed})` },
      { header: 'balance', formula: `${balance}${first - 1}+${amount}${first}` },
    ],
    data: upper.map((row, i) => [row.item, row.amount, undefined, i === 0 ? formula(`${amount}${first}`) : undefined]),
  });
  sheet.writeRow(`${item}${footer}`, ['Sum', formula(`SUM(${amounts})`), formula(`${amount}${footer}+${rate}`)]);
  sheet.merge(`${item}${footer + 1}:${wideMerge ? side : amount}${footer + 1}`, 'Signature');
  sheet.addTable(`${item}${second}`, { name: 'Lower', columns: ['item', 'amount'], data: lower.map(Object.values) });
  sheet.writeRow(`${item}${end + 2}`, ['Rate', 3, formula(`SUM(${amount}${second + 1}:${amount}${end})`)]);
  if (beside) sheet.write(`${side}${first}`, formula(`AVERAGE(${amounts})`));
  book.defineName('Amounts', `'My data'!${upper.length > 1 ? fixed : `$${amount}$${first}`}`);
  const formulas = [
    'SUM(Amounts)',
    'SUM(Upper[amount])+SUM(Lower[amount])',
    `COUNTA('My data'!${item}${first}:${columnLetters(left + 4)}${last})`,
    `SUM('My data'!${amount}${top + 1}:${amount}${end})`,
    `IFERROR(VLOOKUP("item 101",'My data'!${item}${first}:${amount}${last},2,FALSE),0)`,
    `'My data'!${amount}${footer}*'My data'!${rate}`,
    `MAX('My data'!${balance}${first}:${balance}${last})`,
    totals ? `'My data'!${amount}${last + 1}` : '1',
  ];
  book.addSheet('Summary').writeColumn(
    'A1',
    formulas.map((text) => formula(text)),
  );
  await book.save(path);
  return path;
}

async function shown(path) {
  return (await openBook(path)).worksheets.map((sheet) => {
    const cells = [];
    sheet.eachRow((row) => row.eachCell(({ address, text }) => cells.push(`${address} ${text}`)));
    return {
      cells,
      merges: sheet.model.merges,
      tables: Object.values(sheet.tables).map(({ table }) => table.tableRef),
    };
  });
}

describe.runIf(hasLibreOffice())('a filled template', () => {
  it('calculates in LibreOffice to what a workbook built with those rows does', { timeout: 240_000 }, async () => {
    const folder = dirname(file('any'));
    const cases = fc.sample(CASE, { seed: 17, numRuns: Number(process.env.RUNS ?? 30) });
    const templates = [];
    for (const [index, given] of cases.entries())
      templates.push(
        await build(join(folder, `${index}.xlsx`), given, rowsOf(given.old[0], 10), rowsOf(given.old[1], 50)),
      );
    // These have stored results, and shared formulas in the place of the tables' own.
    const saved = await libreOffice(templates, 'xlsx');

    const paths = [];
    for (const [index, given] of cases.entries()) {
      const { appends, old, fresh, savedByOffice } = given;
      const [upper, lower] = [rowsOf(fresh[0], 100), rowsOf(fresh[1], 500)];
      const [filled, built] = ['filled', 'built'].map((name) => join(folder, `${name}${index}.xlsx`));
      const ifSheetExists = appends ? 'append' : undefined;
      const tables = [
        { data: lower, intoTable: 'Lower', ifSheetExists },
        { data: upper, intoTable: 'Upper', ifSheetExists },
      ];
      // With one row and no formula in the table's part, nothing says how a running balance goes on.
      copyFileSync((savedByOffice && old[0] > 1 ? saved : templates)[index], filled);
      const { warnings } = await exportSheets(tables, filled, { append: true });
      expect(warnings).toEqual([]);
      if (!savedByOffice) keepSample(filled);
      const kept = (count, base) => (appends ? rowsOf(count, base) : []);
      await build(built, given, [...kept(old[0], 10), ...upper], [...kept(old[1], 50), ...lower]);
      paths.push(filled, built);
    }
    const results = await libreOffice(paths, 'xlsx');
    for (const [index, given] of cases.entries()) {
      const [filled, built] = [await shown(results[2 * index]), await shown(results[2 * index + 1])];
      expect(built[1].cells.filter((cell) => /^A\d [\d.]+$/.test(cell)).length).toBeGreaterThan(6);
      expect(filled, JSON.stringify(given)).toEqual(built);
    }
  });
});
