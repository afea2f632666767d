import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { exportQuery, exportRows, exportSheets } from '../../packages/rowcast/index.js';
import { formula, Workbook } from '../../packages/rowcast/workbook.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { hasLibreOffice, hasPython, libreOffice } from '../support/outside-tools.js';
import { openBook, valuesOf } from '../support/sheets.js';
import {
  changedParts,
  changeParts,
  madeByOpenpyxl,
  partsOf,
  SALES_TEMPLATE,
  sales,
  seenByOpenpyxl,
} from './support.js';

const file = tempFiles();
const db = testDatabase('sqlite');

describe.runIf(hasPython())('intoTable, in a template from openpyxl', () => {
  let template: string;
  beforeAll(async () => {
    template = await madeByOpenpyxl(file('template.xlsx'), SALES_TEMPLATE);
  });

  async function filled(rows, options = {}) {
    const path = file('book.xlsx');
    await exportRows(rows, path, { template, intoTable: 'sales', ...options });
    return path;
  }

  it('matches columns by header, and keeps styles, formulas and the cells around', async () => {
    const seen = await seenByOpenpyxl(
      await filled(sales(5)),
      `[[[c.value for c in row] for row in results.worksheets[0]['A8:D9']], [[c.font.i, c.font.b, c.number_format, c.value] for c in book.worksheets[0][8][:4]],
        [book.worksheets[0]['B9'].font.b, book.worksheets[0]['F4'].comment.text, book.worksheets[0]['A14'].value, book.worksheets[0].column_dimensions['A'].width]]`,
    );
    expect(seen).toEqual([
      [
        ['Centre', 50, 2.5, null],
        ['Total', 150, null, null],
      ],
      [
        [true, false, 'General', 'Centre'],
        [false, false, '0', 50],
        [false, false, '#,##0.00 "EUR"', 2.5],
        [false, false, '#,##0.00', '=Sales[[#This Row],[Units]]*Sales[[#This Row],[Price]]'],
      ],
      [true, 'Keep me', 'Footnote', 22],
    ]);
  });

  it.each([
    [5, 8],
    [2, 5],
    [0, 4],
  ])('with %i rows, moves all that covered the data to row %i', async (count, last) => {
    const path = await filled(sales(count));
    const parts = await partsOf(path);
    const has = (part, ...texts) => texts.filter((text) => !parts[part].text.includes(text));
    expect([
      ...has('xl/tables/table1.xml', `ref="A3:D${last + 1}"`, `ref="A3:D${last}"`),
      ...has(
        'xl/worksheets/sheet1.xml',
        `<conditionalFormatting sqref="B4:B${last}"`,
        `<dataValidation sqref="B4:B${last}"`,
      ),
      ...has('xl/worksheets/sheet2.xml', `SUM('Sales data'!B4:B${last})`, `'Sales data'!B${last + 1}*2`),
      ...has('xl/charts/chart1.xml', `$A$4:$A$${last}`, `$B$4:$B$${last}`, '!B3<'),
      ...has('xl/workbook.xml', `$B$4:$B$${last}`),
    ]).toEqual([]);
    const changed = await changedParts(template, path);
    expect(changed.filter((name) => /sheet3|comment|drawing|theme/i.test(name))).toEqual([]);
    const column = await seenByOpenpyxl(path, "[c.value for c in book.worksheets[0]['A'][3:] if c.value]");
    expect(column).toEqual([...sales(count).map(({ region }) => region), 'Total', 'Footnote']);
  });

  it('leaves the chart as it is when the rows stay as many', async () => {
    expect(await changedParts(template, await filled(sales(3)))).not.toContain('xl/charts/chart1.xml');
  });

  it('can be emptied and filled again', async () => {
    const path = await filled([]);
    await exportRows(sales(4), path, { append: true, intoTable: 'Sales' });
    expect((await partsOf(path))['xl/charts/chart1.xml'].text).toContain('$B$4:$B$7');
    expect(
      await seenByOpenpyxl(path, "[book.worksheets[0]['C7'].number_format, results.worksheets[0]['B8'].value]"),
    ).toEqual(['#,##0.00 "EUR"', 100]);
  });

  it.each([
    ['an unknown column', [{ ...sales(1)[0], unit: 1 }], {}, 'UNKNOWN_COLUMN', /"unit".*"Units"/],
    ['a missing column', [{ region: 'x', units: 1 }], {}, 'UNKNOWN_COLUMN', /"Price"/],
    ['an unknown table', sales(1), { intoTable: 'Sale' }, 'UNKNOWN_TABLE', /"Sales"/],
    ['another sheet', sales(1), { sheet: 'Summary' }, 'INVALID_OPTION', /"Sales data"/],
    ['a layout of its own', sales(1), { startAt: 'B2' }, 'INVALID_OPTION', /startAt/],
    [
      'values for a formula, when strict',
      [{ ...sales(1)[0], amount: 1 }],
      { strict: true },
      'DATA_LOSS',
      /calculates "Amount"/,
    ],
  ])('refuses %s', async (_, rows, options, code, message) => {
    await expect(filled(rows, options)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it.runIf(hasLibreOffice())("renders in LibreOffice with a query's data", { timeout: 120_000 }, async () => {
    await db.knex.schema.createTable('sales', (table) => [
      table.text('region'),
      table.integer('units'),
      table.decimal('price', 8, 2),
    ]);
    await db.knex('sales').insert(sales(6));
    const path = file('report.xlsx');
    await exportQuery(db.knex('sales'), path, { template, intoTable: 'Sales' });
    const [pdf] = await libreOffice([path], 'pdf');
    const [data, summary] = execFileSync('pdftotext', ['-layout', pdf, '-']).toString().split('\f');
    expect(data).toMatch(/Islands +60 +2\.50 EUR +150\.00\s+Total +210 +525/);
    expect(summary).toMatch(/210\s+420.*Units by region.*North +South +East +West +Centre +Islands/s);
    expect(readFileSync(template).includes('Islands')).toBe(false);
  });
});

describe('intoTable, in a workbook of ours', () => {
  async function template() {
    const [book, path] = [new Workbook(), file('template.xlsx')];
    const sheet = book.addSheet('Data');
    sheet.addTable('A1', {
      name: 'Left',
      columns: ['n', { header: 'running', formula: 'SUM($A$2:A2)' }, 'note'],
      data: [[1]],
    });
    sheet.addTable('E1', { name: 'Right', columns: [{ header: 'm', total: 'average' }], data: [[1], [2], [3]] });
    sheet.addTable('A6', { name: 'Below', columns: ['k'] }).write('G1', formula('A2', { result: 1 }));
    await book.save(path);
    return path;
  }

  it('fills several tables of one sheet, beside a new sheet', async () => {
    const path = await template();
    await exportSheets(
      [
        {
          data: [
            { note: 'a', n: 5 },
            { note: 'b', n: 6 },
          ],
          intoTable: 'Left',
        },
        { data: [{ x: 1 }], sheet: 'More' },
        { data: [{ value: 8 }], intoTable: 'Right', columns: { value: { header: 'm' } } },
      ],
      path,
      { append: true },
    );
    const [sheet, more] = (await openBook(path)).worksheets;
    expect(valuesOf(sheet).slice(0, 5)).toEqual([
      ['n', 'running', 'note', null, 'm', null, { formula: 'A2' }],
      [5, { formula: 'SUM($A$2:A2)' }, 'a', null, 8, null, null],
      [6, { formula: 'SUM($A$2:A3)' }, 'b', null, { formula: 'SUBTOTAL(101,Right[m])', result: 8 }, null, null],
      Array(7).fill(null),
      Array(7).fill(null),
    ]);
    expect(more.name).toBe('More');
  });

  it('leaves a formula beside the table with its own row', async () => {
    const path = await template();
    const book = await Workbook.open(path);
    book.sheet(0).write('H2', formula('SUM(A2:C2)')).write('H9', formula('SUM(A2:A2)'));
    await book.save(path);
    await exportRows(Array(3).fill({ n: 1, note: '' }), path, { append: true, intoTable: 'Left' });
    const [sheet] = (await openBook(path)).worksheets;
    expect([sheet.getCell('H2').formula, sheet.getCell('H9').formula]).toEqual(['SUM(A2:C2)', 'SUM(A2:A4)']);
  });

  it('points long text at the cell that it came from', async () => {
    const path = await template();
    await exportRows([{ note: 'x'.repeat(40_000), n: 1 }], path, { append: true, intoTable: 'Left' });
    expect(valuesOf((await openBook(path)).getWorksheet('Long text'))[1].slice(0, 2)).toEqual(['Data', 'C2']);
  });

  it('shows the rows that a filter hid, and has a pivot table refreshed', async () => {
    const cache = 'xl/pivotCache/pivotCacheDefinition1.xml';
    const path = await changeParts(await template(), {
      'xl/worksheets/sheet1.xml': (xml) => xml.replace('<row r="3"', '$& hidden="1"'),
      'xl/tables/table2.xml': (xml) =>
        xml.replace(
          /(<autoFilter[^>]*)\/>/,
          '$1><filterColumn colId="0"><filters><filter val="1"/></filters></filterColumn></autoFilter>',
        ),
      [cache]:
        '<pivotCacheDefinition xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><cacheSource type="worksheet"><worksheetSource ref="E1:E4" sheet="Data"/></cacheSource><cacheFields/></pivotCacheDefinition>',
      'xl/_rels/workbook.xml.rels': (xml) =>
        xml.replace(
          '</',
          `<Relationship Id="p" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/pivotCacheDefinition" Target="/${cache}"/></`,
        ),
    });
    await exportRows([{ m: 2 }, { m: 4 }], path, { append: true, intoTable: 'Right' });
    const [sheet] = (await openBook(path)).worksheets;
    const parts = await partsOf(path);
    expect([
      sheet.getRow(3).hidden,
      sheet.getCell('E4').result,
      parts['xl/tables/table2.xml'].text.includes('filterColumn'),
    ]).toEqual([false, 3, false]);
    expect(parts[cache].text).toMatch(/refreshOnLoad="1".*ref="E1:E3"/);
  });
});
