import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { parseRange } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasLibreOffice, libreOffice } from '../../../support/outside-tools.js';
import { saveBook, writeBook } from './books.js';

const file = tempFiles();
const style = { alignment: { wrap: true } };
const wrapped = (value) => ({ value, style });
const WORDS = 'one two three four five six seven eight nine ten';

async function heights(sheet) {
  const [read] = (await new ExcelJS.Workbook().xlsx.load((await writeBook([sheet])).bytes)).worksheets;
  return sheet.rows.map((_, row) => read.getRow(row + 1).height);
}

describe("a row's height", () => {
  it('follows its tallest cell, up to the most that Excel allows', async () => {
    const rows = [
      [wrapped('a\nb'), wrapped('a\nb\nc'), 1],
      [wrapped(WORDS)],
      [wrapped('x'.repeat(25))],
      [{ value: 1, style: { font: { size: 20 } } }],
      [{ runs: [{ text: 'a\n' }, { text: 'b', font: { size: 14 } }], style }],
      [{ formula: { text: 'A1', result: 'a\nb' }, style }],
      [wrapped('a\n'.repeat(100))],
    ];
    expect(await heights({ rows, columns: [{ pixels: 120 }] })).toEqual([45, 60, 30, 26.25, 37.5, 30, 408.75]);
  });

  it('is left open where one line will do, or only Excel can tell', async () => {
    const rows = [
      [wrapped('fits'), 'not\nwrapped'],
      [wrapped('a\nb'), { formula: { text: 'A9' }, style }],
    ];
    expect(await heights({ rows })).toEqual([undefined, undefined]);
  });

  it('yields to a given height, and counts merged and hidden columns', async () => {
    const rows = [[wrapped('a\nb\nc')], [wrapped(WORDS)], [wrapped('a\nb')], [1], [1, 2, 3, 4, wrapped('a\nb')]];
    const columns = [{}, {}, {}, {}, { hidden: true }];
    const merges = ['A2:D2', 'A3:A4'].map(parseRange);
    const found = await heights({ rows, columns, merges, layouts: { 0: { height: 10 } } });
    expect(found).toEqual([10, 30, undefined, undefined, undefined]);
  });
});

describe.runIf(hasLibreOffice())('LibreOffice', () => {
  it('shows every line of wrapped text, and calculates what has no stored result', async () => {
    const rows = [[wrapped('a\nb\nc\nd'), { formula: { text: 'CONCAT("forty",1+1)' } }]];
    const [path] = await libreOffice([await saveBook(file('wrapped.xlsx'), [{ rows }])], 'fods');
    const xml = readFileSync(path, 'utf8');
    const [, size, unit] = /row-height="([\d.]+)(in|cm|mm)"/.exec(xml);
    expect(size * { in: 72, cm: 72 / 2.54, mm: 72 / 25.4 }[unit]).toBeGreaterThan(4 * 11);
    expect(xml).toContain('<text:p>forty2</text:p>');
  });
});
