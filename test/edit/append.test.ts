import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { exportResponse, exportRows, exportSheets, exportStream } from '../../packages/rowcast/index.js';
import { readWorkbook } from '../../packages/rowcast/read.js';
import { formula, Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { hasPython } from '../support/outside-tools.js';
import { openBook, valuesOf } from '../support/sheets.js';
import { changedParts, changeParts, madeByOpenpyxl, partsOf, SALES_TEMPLATE, seenByOpenpyxl } from './support.js';

const file = tempFiles();
const ROWS = [{ id: 1, name: 'new' }];
const namesIn = async (path) => (await openBook(path)).worksheets.map(({ name }) => name);

async function january(name = 'book.xlsx') {
  const path = file('book.xlsx');
  await exportSheets(
    [
      { data: [{ id: 7, name: 'old' }], sheet: 'Jan' },
      { data: [{ note: 'last' }], sheet: 'End' },
    ],
    path,
  );
  const copy = file(name);
  copyFileSync(path, copy);
  return copy;
}

describe('append', () => {
  it('adds a sheet, and old strings and styles keep their meaning', async () => {
    const path = await january();
    const report = await exportRows([{ day: new Date('2024-02-01'), name: 'new' }], path, {
      append: true,
      sheet: 'Feb',
    });
    const book = await openBook(path);
    expect(report).toMatchObject({ rows: 1, sheets: [{ name: 'Feb' }], warnings: [] });
    expect(book.worksheets.map(valuesOf)).toEqual([
      [
        ['id', 'name'],
        [7, 'old'],
      ],
      [['note'], ['last']],
      [
        ['day', 'name'],
        [new Date('2024-02-01'), 'new'],
      ],
    ]);
    expect(book.worksheets.map((sheet) => sheet.getCell('A1').font.bold)).toEqual([true, true, true]);
  });

  it('adds no style twice', async () => {
    const before = await january();
    const path = file('book.xlsx');
    await exportRows(ROWS, path, { template: before, sheet: 'Feb' });
    const after = file('book.xlsx');
    await exportRows(ROWS, after, { template: path, sheet: 'Mar' });
    expect(await changedParts(path, after)).not.toContain('xl/styles.xml');
  });

  it('creates a file that does not exist, from the template if there is one', async () => {
    const [plain, branded] = [file('new.xlsx'), file('new.xlsx')];
    const template = await january();
    await exportRows(ROWS, plain, { append: true, sheet: 'Feb' });
    for (const sheet of ['Feb', 'Mar']) await exportRows(ROWS, branded, { append: true, template, sheet });
    expect([await namesIn(plain), await namesIn(branded)]).toEqual([['Feb'], ['Jan', 'End', 'Feb', 'Mar']]);
  });

  it('loses no sheet when several exports append at once', async () => {
    const path = file('book.xlsx');
    await Promise.all(['a', 'b', 'c'].map((sheet) => exportRows(ROWS, path, { append: true, sheet })));
    expect(await namesIn(path)).toEqual(['a', 'b', 'c']);
  });

  it('keeps what another program saves in the meantime', async () => {
    const path = await january();
    async function* rows() {
      yield ROWS[0];
      writeFileSync(path, readFileSync(await january()));
    }
    await expect(exportRows(rows(), path, { append: true, sheet: 'Feb' })).rejects.toMatchObject({
      code: 'FILE_LOCKED',
    });
    expect(await namesIn(path)).toEqual(['Jan', 'End']);
  });

  it('leaves the file as it was after a failure', async () => {
    const path = await january();
    const before = readFileSync(path);
    async function* rows() {
      for (let id = 0; id < 20_000; id++) yield { id };
      throw new Error('lost');
    }
    await expect(exportRows(rows(), path, { append: true, sheet: 'Feb', lookahead: 10 })).rejects.toMatchObject({
      code: 'SOURCE_FAILED',
    });
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(['book.xlsx']);
  });

  it('keeps an earlier sheet of long text', async () => {
    const path = file('book.xlsx');
    for (const sheet of ['a', 'b']) await exportRows([{ text: sheet.repeat(40_000) }], path, { append: true, sheet });
    const book = await openBook(path);
    expect(book.worksheets.map((sheet) => [sheet.name, String(sheet.getCell('A2').value).slice(0, 1)])).toEqual([
      ['a', 'a'],
      ['Long text', 'a'],
      ['b', 'b'],
      ['Long text (2)', 'b'],
    ]);
  });

  it('sets the properties that are given, and keeps the others', async () => {
    const path = file('book.xlsx');
    await exportRows(ROWS, path, { properties: { title: 'Old', author: 'Finance' } });
    await exportRows(ROWS, path, { append: true, properties: { title: 'New', company: 'Acme' } });
    expect(await openBook(path)).toMatchObject({ title: 'New', creator: 'Finance', company: 'Acme' });
    expect(await namesIn(path)).toEqual(['Sheet1', 'Sheet2']);
  });

  it.each([
    ['book.xlsx', { append: true, sheet: 'JAN' }, 'SHEET_EXISTS', /ifSheetExists/],
    ['book.xlsx', { append: true, table: { name: 'jan' } }, 'INVALID_NAME', /intoTable/],
    ['book.xlsx', { append: true, ifSheetExists: 'overwrite' }, 'INVALID_OPTION', /overlay/],
    ['book.xlsx', { ifSheetExists: 'new' }, 'INVALID_OPTION', /append: true/],
    ['book.xlsx', { template: 'missing.xlsx' }, 'READ_FAILED', /missing\.xlsx/],
    ['book.xlsx', { template: Buffer.from('a,b\n1,2\n') }, 'UNSUPPORTED', /CSV/],
    ['book.xml', { append: true }, 'UNSUPPORTED', /XLSX, CSV and TSV, not for XML/],
  ])('refuses %s with %j', async (name, options, code, message) => {
    const path = await january(name);
    await expect(exportRows(ROWS, path, options)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  it('refuses a stream, and a Strict file', async () => {
    await expect(exportStream(ROWS, { append: true }).report).rejects.toThrow(/needs a path/);
    const path = await changeParts(await january(), {
      'xl/workbook.xml': (xml) => xml.replace('<workbook ', '<workbook conformance="strict" '),
    });
    await expect(exportRows(ROWS, path, { append: true })).rejects.toThrow(/Strict/);
  });
});

describe('ifSheetExists', () => {
  it("'new' takes the next free names", async () => {
    const path = await january();
    const { warnings } = await exportRows(ROWS, path, { append: true, sheet: 'Jan', ifSheetExists: 'new' });
    expect(await namesIn(path)).toEqual(['Jan', 'End', 'Jan (2)']);
    expect(warnings).toMatchObject([{ code: 'SHEET_RENAMED' }]);
  });

  it("'replace' keeps the place and the table's name, and leaves no old parts", async () => {
    const [template, path] = [file('old.xlsx'), file('book.xlsx')];
    const book = new Workbook();
    book
      .addSheet('Jan')
      .addTable('A1', { name: 'Costs', columns: ['id'], data: [[5], [6]] })
      .set({ print: { area: 'A1:A3' } });
    book
      .addSheet('End')
      .write('A1', formula('SUM(Costs[id])', { result: 11 }))
      .set({ print: { area: 'A1:B9' } });
    await book.save(template);
    await exportRows(ROWS, path, { template, sheet: 'jan', ifSheetExists: 'replace' });
    const [jan, end] = (await openBook(path)).worksheets;
    expect([jan.name, valuesOf(jan), Object.keys(jan.tables)]).toEqual([
      'Jan',
      [
        ['id', 'name'],
        [1, 'new'],
      ],
      ['Costs'],
    ]);
    expect([end.getCell('A1').value, jan.pageSetup.printArea, end.pageSetup.printArea]).toEqual([
      { formula: 'SUM(Costs[id])' },
      undefined,
      'A1:B9',
    ]);
    expect(Object.keys(await partsOf(path)).filter((name) => /(sheet|table)\d\.xml$/.test(name))).toHaveLength(3);

    const options = { template, sheet: 'Jan', ifSheetExists: 'replace' };
    await expect(exportRows(ROWS, path, { ...options, table: false })).rejects.toMatchObject({ code: 'UNKNOWN_TABLE' });
    await expect(exportRows([{ other: 1 }], path, options)).rejects.toThrow(/A1 of "End".*column "id"/);
  });
});

describe('a sheet that is replaced', () => {
  it('takes the charts of other sheets along to its last row', async () => {
    const [book, path] = [new Workbook(), file('book.xlsx')];
    book.addSheet('Jan').addData([{ id: 1 }, { id: 2 }]);
    book.addSheet('Chart').addChart('A1', { type: 'line', series: ['Jan[id]'] });
    await book.save(path);
    await exportRows(Array(5).fill({ id: 3 }), path, { append: true, sheet: 'Jan', ifSheetExists: 'replace' });
    expect((await partsOf(path))['xl/charts/chart1.xml'].text).toContain('Jan!$A$2:$A$6');
  });
});

describe('template', () => {
  it('goes to a stream and a response, and stays as it is', async () => {
    const template = await january();
    const before = readFileSync(template);
    const response = await exportResponse(ROWS, { template: before, sheet: 'Feb' });
    for (const bytes of [await buffer(exportStream(ROWS, { template, sheet: 'Feb' })), await response.arrayBuffer()]) {
      expect((await readWorkbook(bytes)).sheets.map(({ name }) => name)).toEqual(['Jan', 'End', 'Feb']);
    }
    expect(readFileSync(template).equals(before)).toBe(true);
  });

  const MACRO_TYPE = 'application/vnd.ms-excel.sheet.macroEnabled.main+xml';
  const withMacros = async () =>
    changeParts(await january('book.xlsm'), {
      'xl/vbaProject.bin': 'the project',
      '[Content_Types].xml': (xml) =>
        xml
          .replace(/application[^"]*sheet\.main\+xml/, MACRO_TYPE)
          .replace('<Default ', '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>$&'),
      'xl/_rels/workbook.xml.rels': (xml) =>
        xml.replace(
          '</',
          '<Relationship Id="vba" Type="http://schemas.microsoft.com/office/2006/relationships/vbaProject" Target="vbaProject.bin"/></',
        ),
    });

  it('keeps macros in an .xlsm file, and reports them lost in an .xlsx file', async () => {
    const [template, plain] = [await withMacros(), file('book.xlsx')];
    await exportRows(ROWS, template, { append: true });
    const kept = await partsOf(template);
    expect([kept['xl/vbaProject.bin'].text, kept['[Content_Types].xml'].text.includes(MACRO_TYPE)]).toEqual([
      'the project',
      true,
    ]);
    const { warnings } = await exportRows(ROWS, plain, { template });
    const lost = await partsOf(plain);
    expect(warnings).toMatchObject([{ code: 'FEATURE_DROPPED', message: expect.stringContaining('.xlsm') }]);
    expect([lost['xl/vbaProject.bin'], /macro|vba/i.test(lost['[Content_Types].xml'].text)]).toEqual([
      undefined,
      false,
    ]);
  });

  it('names no other download .xlsm', async () => {
    const response = await exportResponse(ROWS, { format: 'xlsx', filename: 'report.xlsm' });
    await response.arrayBuffer();
    expect(response.headers.get('content-disposition')).toContain('report.xlsm.xlsx');
  });

  it('names a download with macros for what it is', async () => {
    const options = { template: await withMacros(), filename: 'report.xlsm' };
    const server = createServer((_, response) => void exportRows(ROWS, response, options));
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
    try {
      for (const response of [
        await fetch(`http://127.0.0.1:${server.address().port}`),
        await exportResponse(ROWS, options),
      ]) {
        expect(response.headers.get('content-type')).toContain('macroEnabled');
        expect(response.headers.get('content-disposition')).toContain('report.xlsm"');
        expect(Buffer.from(await response.arrayBuffer()).includes('xl/vbaProject.bin')).toBe(true);
      }
    } finally {
      server.close().closeAllConnections();
    }
  });
});

describe.runIf(hasPython())('a workbook from openpyxl', () => {
  it('keeps the stored bytes of all but the lists that a new sheet joins', async () => {
    const [template, path] = [await madeByOpenpyxl(file('old.xlsx'), SALES_TEMPLATE), file('book.xlsx')];
    await exportRows(ROWS, path, { template, sheet: 'Units' });
    const lists = ['[Content_Types].xml', 'xl/_rels/workbook.xml.rels', 'xl/styles.xml', 'xl/workbook.xml'];
    expect((await changedParts(template, path)).filter((name) => name !== 'xl/sharedStrings.xml')).toEqual(lists);
    const tables = await seenByOpenpyxl(path, '[[t.name, t.id] for s in book for t in s.tables.values()]');
    expect(tables).toEqual([
      ['Sales', 1],
      ['Units_2', 2],
    ]);
  });

  it('keeps its dates from 1904', async () => {
    const path = await madeByOpenpyxl(
      file('old.xlsx'),
      "book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904\nsheet['A1'] = datetime.datetime(2020, 5, 6)",
    );
    const rows = [{ day: new Date('2024-02-01T12:00Z') }, { day: new Date('2021-03-04') }];
    await exportRows(rows, path, { append: true, sheet: 'New', columns: { day: { total: 'max' } } });
    const early = await exportRows([{ day: new Date('1901-02-03') }], path, {
      append: true,
      sheet: 'Sheet',
      ifSheetExists: 'overlay',
      startAt: 'A2',
      header: false,
    });
    expect(early.warnings).toMatchObject([{ code: 'VALUE_AS_TEXT' }]);
    expect(await seenByOpenpyxl(path, "[[c.value for c in s['A']] for s in results]")).toEqual([
      ['2020-05-06 00:00:00', '1901-02-03'],
      ['day', '2024-02-01 12:00:00', '2021-03-04 00:00:00', '2024-02-01 12:00:00'],
    ]);
  });
});
