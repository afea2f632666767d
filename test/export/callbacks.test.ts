import { tableFromArrays } from 'apache-arrow';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { rowsSource } from '../../adapters/rows/index.js';
import { hasCellStyles, TableInput } from '../../packages/export/input/index.js';
import { runJob } from '../../packages/output/index.js';
import { link, Workbook } from '../../packages/workbook/index.js';
import { tempFiles } from '../support/files.js';
import { openBook, typedSource } from '../support/sheets.js';
import { csvExporter } from './csv-of.js';
import { exporter } from './support.js';

const xlsx = exporter();
const csv = csvExporter();
const file = tempFiles();
const bold = { font: { bold: true } };
const doubling = [{ type: Number, convert: (value) => ({ value: value * 2, style: bold }) }];
const query = (sql: string) => ({ client: new Sqlite(':memory:'), sql });

describe('converters', () => {
  it.each([
    ['rows', () => [{ a: 2 }]],
    ['an object of arrays', () => ({ a: [2] })],
    ['a typed array', () => ({ a: Int32Array.of(2) })],
    ['an Arrow table', () => tableFromArrays({ a: Int32Array.of(2) })],
    ['a query', () => query('select 2 as a')],
    ['a source of your own', () => typedSource({ a: ['integer', '2'] })],
  ])('run once, before map, on %s', async (_, data) => {
    const options = { converters: doubling, columns: { a: { map: (value) => value + 1 } } };
    const { column, sheet } = await xlsx(data(), options);
    expect([column, sheet.getCell('A2').font.bold]).toEqual([[5], true]);
    expect((await csv(data(), options)).lines).toEqual(['5']);
  });

  it('see the cell and its row, and leave other values every digit', async () => {
    const seen = [];
    const convert = (_, cell) => (seen.push(cell) === 1 ? null : undefined);
    const data = typedSource({ pin: ['text', 'secret'], price: [{ type: 'decimal', scale: 2 }, '1.50'] });
    const converters = [String, Number].map((type) => ({ type, convert }));
    expect((await csv(data, { converters })).lines).toEqual([',1.50']);
    expect(seen[0]).toEqual({ row: 0, column: 'pin', record: { pin: 'secret', price: 1.5 } });
  });

  it('fail with the place on the sheet', async () => {
    const converters = [{ type: Number, convert: () => JSON.parse('') }];
    const failure = xlsx(query('select 2 as a'), { converters, startAt: 'A5' });
    await expect(failure).rejects.toMatchObject({ code: 'CALLBACK_FAILED', sheet: 'Sheet1', row: 5, column: 'a' });
  });

  it('of a workbook reach a query in addData', async () => {
    const book = new Workbook({ converters: doubling });
    book.addSheet('Data').addData(query('select 2 as a'));
    const path = file('book.xlsx');
    await book.save(path);
    expect((await openBook(path)).worksheets[0].getCell('A2').value).toBe(4);
  });
});

describe('map and value', () => {
  it('may return a value with a style, or only a style', async () => {
    const { sheet, rows } = await xlsx([{ a: 1, b: 2 }], {
      converters: [{ type: Number, convert: () => ({ style: { numberFormat: '0.0' } }) }],
      columns: { a: { map: (value) => ({ value: value + 10, style: bold }) }, b: { map: () => ({ style: bold }) } },
      computed: [{ header: 'c', formula: '[@a]', value: () => ({ value: 11, style: bold }) }],
    });
    expect(rows[1]).toMatchObject([11, 2, { result: 11 }]);
    expect(['A2', 'B2', 'C2'].map((cell) => sheet.getCell(cell).font.bold)).toEqual([true, true, true]);
    expect(sheet.getCell('A2').numFmt).toBe('0.0');
  });

  it('write any other object as JSON, and refuse a style that is not valid', async () => {
    const options = { select: ['a'], columns: { a: { map: (value) => value } } };
    expect((await xlsx([{ a: { value: 1 } }], options)).column).toEqual(['{"value":1}']);
    const map = () => ({ value: 1, style: { fnot: {} } });
    await expect(xlsx([{ a: 1 }], { columns: { a: { map } } })).rejects.toThrow(/Column "a".*"font"/);
  });

  it('count as a cause of cell styles, as converters do', () => {
    const source = typedSource({ a: ['integer'] });
    const cases = [{ columns: { a: { map: String } } }, { converters: doubling }, { columns: { a: { width: 9 } } }];
    expect(cases.map((options) => hasCellStyles(source, options))).toEqual([true, true, false]);
  });

  it('leave each link on its row, through slices and a type, unless they replace it', async () => {
    const map = (value, _, index) => (index === 3 ? '***' : value);
    const options = { columns: { a: { map, type: 'text' } } };
    const source = rowsSource([0, 1, 2, 3].map((index) => ({ a: link(`https://example.com/${index}`) })));
    await runJob(file('out.xlsx'), {}, async (job) => {
      const input = new TableInput(job, source, options, { columns: 1, headerLength: 9 });
      const targets = [];
      while (await input.more()) targets.push(input.take(1).vectors[0].links[0]?.target);
      expect(targets).toEqual([...[0, 1, 2].map((index) => `https://example.com/${index}`), undefined]);
      return { rows: 4, sheets: [] };
    });
  });
});

describe('a key that columns names and no row has', () => {
  const columns = { refunded: { header: 'Refunded on', map: (value) => value ?? 'no' } };

  it('is a last column, which map fills', async () => {
    expect((await xlsx([{ id: 1 }], { columns })).rows).toEqual([
      ['id', 'Refunded on'],
      [1, 'no'],
    ]);
    expect(await csv([{ id: 1 }], { columns: { refunded: {} } })).toMatchObject({
      header: 'id,refunded',
      lines: ['1,'],
    });
  });

  it.each([1, undefined])('gets its values when it comes late, with lookahead %s', async (lookahead) => {
    const rows = [...Array.from({ length: 5000 }, () => ({ id: 1 })), { id: 2, refunded: 'yes' }];
    const { lines, codes } = await csv(rows, { columns, lookahead });
    expect([lines[0], lines[5000], codes]).toEqual(['1,no', '2,yes', []]);
  });

  it.each([
    ['a typo', [{ amount: 1 }], 'amuont'],
    ['another naming style', [{ user_id: 1 }], 'userId'],
    ['a nested object', [{ to: { city: 'Oslo' } }], 'to'],
    ['a name for rows that are arrays', [[1]], 'amount'],
    ["no column of a query's", query('select 1 as id'), 'refunded'],
  ])('is an error where it is %s', async (_, data, name) => {
    const options = { columns: { [name]: { map: (value) => value.toFixed() } } };
    await expect(xlsx(data, options)).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN', column: name });
  });
});

it('reports index and indexLabel where there is no index to write', async () => {
  const codes = async (data, options) => (await csv(data, options)).codes;
  expect(await codes([{ a: 1 }], { index: true })).toEqual(['OPTION_IGNORED']);
  expect(await codes(query('select 1 as a'), { indexLabel: 'n' })).toEqual(['OPTION_IGNORED']);
  expect(await codes({ a: [1] }, { index: false, indexLabel: 'n' })).toEqual(['OPTION_IGNORED']);
  expect(await codes({ a: [1] }, { indexLabel: 'n' })).toEqual([]);
});
