import { copyFileSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportQuery, exportSheets } from '../../packages/rowcast/index.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { openBook, valuesOf } from '../support/sheets.js';

const file = tempFiles();
const template = file('template.xlsx');
const data = [1, 2, 3].map((id) => ({ id, region: 'N', total_paid: id * 1000, secret: 'x' }));
const validation = { type: 'list', values: ['N', 'S'] };
const options = {
  theme: { theme: 'report', omit: ['secret'] },
  rowStyle: ({ id }) => id === 2 && { font: { italic: true } },
  columns: {
    id: { group: 'Order', note: 'The key' },
    region: { group: 'Order', link: 'https://example.com/{id}', validation },
    total_paid: { total: 'sum' },
  },
  charts: [{ type: 'line', series: ['total_paid'] }],
};
const at = { ...options, sheet: 'Data', title: 'Sales', startAt: 'F5' };

beforeAll(async () => {
  await exportQuery([{ total_paid: 0, Region: '', ID: 0 }], template, { sheet: 'Old', table: { name: 'T' } });
});

describe('the options of a report', () => {
  it.each([
    ['under a title', (path) => exportQuery(data, path, at)],
    ['in plain cells', (path) => exportQuery(data, path, { ...at, table: false })],
    ['past a short lookahead', (path) => exportQuery(data, path, { ...at, lookahead: 1 })],
    [
      'beside another table',
      (path) =>
        exportSheets(
          [
            { data, sheet: 'Data', ...options },
            { data, ...at },
          ],
          path,
        ),
    ],
    ['over a template', (path) => exportQuery(data, path, { ...at, template, sheet: 'Old', ifSheetExists: 'overlay' })],
    [
      'in an appended sheet',
      (path) => {
        copyFileSync(template, path);
        return exportQuery(data, path, { ...at, append: true });
      },
    ],
    [
      'in addData, saved twice',
      async (path) => {
        const { sheet, ...rest } = at;
        const book = new Workbook();
        book.addSheet(sheet).addData(data, rest);
        await book.save(file('first.xlsx'));
        return book.save(path);
      },
    ],
  ])('apply %s', async (_, write) => {
    const path = file('out.xlsx');
    expect((await write(path)).warnings).toEqual([]);
    const sheet = (await openBook(path)).worksheets.at(-1);
    const cell = (address: string) => sheet.getCell(address);
    expect(['F3', 'G4', 'H5', 'I5'].map((address) => cell(address).value)).toEqual([
      'Sales',
      'Order',
      'Total paid',
      null,
    ]);
    expect(JSON.stringify(cell('F5').note)).toContain('The key');
    expect([cell('G8').hyperlink, cell('G8').dataValidation?.type, cell('G9').dataValidation]).toEqual([
      'https://example.com/3',
      'list',
      undefined,
    ]);
    expect([cell('H7').font.italic, cell('H7').numFmt, cell('H9').result]).toEqual([true, '#,##0', 6000]);
  });

  it("follow the columns of a template's table, by name or humanized", async () => {
    const path = file('out.xlsx');
    const columns = { id: { link: 'https://example.com/{id}', validation } };
    await exportQuery(data, path, { template, intoTable: 'T', theme: options.theme, columns });
    const [sheet] = (await openBook(path)).worksheets;
    expect([valuesOf(sheet)[0], sheet.getCell('A4').value]).toEqual([['total_paid', 'Region', 'ID'], 3000]);
    expect([sheet.getCell('C4').hyperlink, sheet.getCell('C4').dataValidation?.type]).toEqual([
      'https://example.com/3',
      'list',
    ]);
  });

  it.each([{ intoTable: 'T' }, { sheet: 'Old', ifSheetExists: 'overlay' }])(
    "put rowStyle over a template's look with %o",
    async (place) => {
      const [filled, path] = [file('filled.xlsx'), file('out.xlsx')];
      await exportQuery([{ n: 0 }], filled, {
        sheet: 'Old',
        table: 'intoTable' in place && { name: 'T' },
        style: { fill: 'yellow' },
      });
      const rowStyle = () => ({ font: { bold: true }, numberFormat: '0.0%' });
      await exportQuery([{ n: 1 }], path, { template: filled, rowStyle, ...place });
      const { font, numFmt, fill } = (await openBook(path)).worksheets[0].getCell('A2');
      expect([font.bold, numFmt, fill.fgColor.argb]).toEqual([true, '0.0%', 'FFFFFF00']);
    },
  );

  it.each([
    ['xml', 2],
    ['xls', 3],
  ])('are written to %s, or reported', async (format, dropped) => {
    const path = file(`out.${format}`);
    const { warnings } = await exportQuery(data, path, at);
    expect(warnings.map(({ code }) => code)).toEqual(Array(dropped).fill('FEATURE_DROPPED'));
    if (format === 'xml')
      expect(readFileSync(keepSample(path), 'utf8')).toMatch(
        /MergeAcross="1".*The key.*HRef="https:\/\/example.com\/3"/s,
      );
  });

  it('leave the text where a sheet has no room for more links', async () => {
    const rows = Array(65_532).fill({ url: 'https://example.com/' });
    const path = file('out.xml');
    const { warnings } = await exportQuery(rows, path, { columns: { url: { link: true } } });
    const xml = readFileSync(path, 'utf8');
    expect([xml.split('HRef=').length - 1, xml.split('>https:').length - 1]).toEqual([65_530, 65_532]);
    expect(warnings).toMatchObject([{ code: 'FEATURE_DROPPED', count: 2 }]);
  });
});
