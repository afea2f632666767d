import { describe, expect, it } from 'vitest';
import { runJob } from '../../../../packages/output/index.js';
import { exportRows } from '../../../../packages/rowcast/index.js';
import { emptySheet, parseRange } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { table, writeBook } from './write-book.js';

const file = tempFiles();

describe.each(['xml', 'xls'])('what %s cannot hold', (format) => {
  const range = parseRange('A1:A2');

  it.each([
    ['table styles', { tables: [table('T', 'A1:A2', ['a'], { style: 'TableStyleLight1' })] }],
    ['more than one filter', { filter: range, tables: [table('T', 'C1:C2', ['a'])] }],
    ['conditional formats', { conditionalFormats: [{ range, rules: [] }] }],
    ['validation', { validations: [{ range }] }],
    ['images', { images: [{}] }],
    ['charts', { charts: [{}] }],
  ])('is reported, and refused under strict: %s', async (what, sheet) => {
    expect(await writeBook(file(`a.${format}`), [sheet])).toMatchObject([
      { code: 'FEATURE_DROPPED', sheet: 'Sheet1', count: 1, message: expect.stringContaining(what) },
    ]);
    await expect(writeBook(file(`a.${format}`), [sheet], { strict: true })).rejects.toMatchObject({
      code: 'DATA_LOSS',
    });
  });

  it('includes nothing of a default table export with totals and a computed column', async () => {
    const rows = [{ name: 'a', price: 1.5, day: new Date(0) }];
    const options = {
      strict: true,
      columns: { price: { total: 'sum' } },
      computed: [{ header: 'share', formula: '[@price]/SUM([price])' }],
    };
    expect((await exportRows(rows, file(`a.${format}`), options)).warnings).toEqual([]);
  });

  it('includes a reference to a table that is still growing', async () => {
    const { warnings } = await runJob(file(`a.${format}`), {}, async (job) => {
      const writer = await job.openWriter({ properties: {}, names: [], lateStyles: false });
      const growing = table('T', 'A1:B60000', ['a', 'b']);
      const out = await writer.addSheet({ ...emptySheet('S'), tables: [growing] });
      out.startRow(1);
      out.formula(1, { text: 'SUM([a])' }, 0);
      out.endRow();
      growing.range.bottom = 1;
      await out.end();
      await writer.finish();
      return {};
    });
    expect(warnings).toMatchObject([{ column: 'b', message: expect.stringContaining('SUM($A$2:$A$60000)') }]);
  });

  it('includes a workbook whose sheets are all hidden', async () => {
    const written = writeBook(file(`a.${format}`), [{ settings: { visibility: 'hidden' } }]);
    await expect(written).rejects.toMatchObject({ code: 'INVALID_STATE' });
  });
});
