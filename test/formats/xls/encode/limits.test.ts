import { describe, expect, it } from 'vitest';
import { exportRows } from '../../../../packages/rowcast/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython, python } from '../../../support/outside-tools.js';
import { down, writeBook } from '../../shared/legacy/write-book.js';
import { readXls } from './read-xls.js';

const file = tempFiles();

describe.runIf(hasPython())('the limits of XLS', () => {
  it.each([
    ['IW1', { cells: { IW1: 1 } }],
    ['A65537', { cells: { A65537: 1 } }],
    ['B65537', { merges: ['A1:B65537'] }],
    ['IW2', { links: { IW2: { target: 'https://example.com' } } }],
  ])('refuse %s', async (address, sheet) => {
    await expect(writeBook(file('a.xls'), [sheet])).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringMatching(`^${address} .*65536.*256.*XLSX`),
    });
  });

  it('move a table to a new sheet, in a file large enough for a second allocation index', async () => {
    const path = file('long.xls');
    const rows = Array.from({ length: 70_000 }, (_, id) => ({ id, text: `текст ${id}`.padEnd(45, '.') }));
    expect((await exportRows(rows, path)).bytes).toBeGreaterThan(109 * 128 * 512);
    const script = `
import json, sys, xlrd
print(json.dumps([[s.nrows, sum(s.col_values(0, 1)), s.cell_value(s.nrows - 1, 1)] for s in xlrd.open_workbook(sys.argv[1]).sheets()]))`;
    const sum = (count) => (count * (count - 1)) / 2;
    expect(await python(script, path)).toEqual([
      [65_536, sum(65_535), rows[65_534].text],
      [4466, sum(70_000) - sum(65_535), rows[69_999].text],
    ]);
  });

  it('reach the last cell, and more merges than one record takes', async () => {
    const path = file('edge.xls');
    const merges = Array.from({ length: 1100 }, (_, row) => `A${row + 1}:B${row + 1}`);
    await writeBook(path, [{ cells: { IV65536: 7 }, merges }]);
    const [sheet] = (await readXls(path)).sheets;
    expect([sheet.values[65_535][255], sheet.merges.length]).toEqual([7, 1100]);
  });

  it('keep the number format of styles beyond them, and report each limit', async () => {
    const styles = Array.from({ length: 4100 }, (_, index) => ({
      font: { size: 1 + (index % 600) / 2 },
      alignment: { indent: 10 + Math.floor(index / 600) },
      numberFormat: `0"${index % 230}"`,
    }));
    const path = file('styles.xls');
    const warnings = await writeBook(path, [{ cells: down(styles.map((style) => [1, style])) }]);
    expect(warnings.map(({ message }) => /number formats|fonts|indent|styles/.exec(message)[0]).sort()).toEqual([
      'fonts',
      'indent',
      'number formats',
      'styles',
    ]);
    const { sheets, xfs } = await readXls(path);
    expect(xfs.length).toBeLessThanOrEqual(4050);
    expect(xfs[sheets[0].xfs[4099][0]].format).toBe(styles[4099].numberFormat);
  });

  it('allow a workbook without sheets, which gets an empty one', async () => {
    const path = file('empty.xls');
    await writeBook(path, []);
    expect(await readXls(path)).toMatchObject({ log: '', sheets: [{ name: 'Sheet1', values: [] }] });
  });
});
