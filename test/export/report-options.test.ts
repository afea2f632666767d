import { describe, expect, it } from 'vitest';
import { link } from '../../packages/rowcast/workbook.js';
import { testDatabases } from '../support/databases.js';
import { hasPython, python } from '../support/outside-tools.js';
import { exporter } from './support.js';

const run = exporter();
const orders = [
  { id: 1001, region: 'North', total_paid: 1200.5, secret: 'x' },
  { id: 1002, region: 'A/B & C', total_paid: 80, secret: null },
];
const fillOf = (cell) => cell.fill?.fgColor?.argb;
const RED = 'FFFF0000';

describe("theme: 'report'", () => {
  it('has its look in the cells, and page numbers', async () => {
    const { sheet, rows, codes } = await run(orders, { theme: 'report' });
    expect([rows[0], codes]).toEqual([['ID', 'Region', 'Total paid', 'Secret'], []]);
    expect([fillOf(sheet.getCell('A1')), sheet.getCell('A1').font.color.argb]).toEqual(['FF1F4E79', 'FFFFFFFF']);
    expect(sheet.headerFooter.oddFooter).toContain('Page &P of &N');
  });

  it('separates the thousands of amounts and counts, and not of ids, years or codes', async () => {
    const amounts = {
      total_paid: 12_345,
      customer_count: 2000,
      price: 1999,
      views_last_month: 50_000,
      number_of_visits: 2000,
      paid: 5000,
      sales_per_account: 5000,
    };
    const labels = {
      order_id: 12_345,
      year: 2020,
      year_of_birth: 1985,
      sales_year: 2020,
      released: 2006,
      zip: 10_115,
      paid_by: 4711,
      order_number: 44_444,
      paid_month: 202_401,
    };
    const { sheet } = await run([{ ...amounts, ...labels }], { theme: 'report' });
    const separated = Object.keys({ ...amounts, ...labels }).filter(
      (_, i) => sheet.getCell(2, i + 1).numFmt === '#,##0',
    );
    expect(separated).toEqual(Object.keys(amounts));
  });

  it('lies under a theme of the user, which lies under the options', async () => {
    const theme = {
      theme: 'report',
      headerStyle: { fill: 'red', font: { italic: true } },
      omit: ['secret'],
      nullText: '-',
    };
    const { sheet, rows } = await run(orders, { theme, headerStyle: { font: { size: 9 } } });
    expect(rows[0]).toEqual(['ID', 'Region', 'Total paid']);
    expect([fillOf(sheet.getCell('A1')), sheet.getCell('A1').font]).toMatchObject([
      RED,
      { italic: true, size: 9, bold: true },
    ]);
    await expect(run(orders, { theme: { omitt: [] } })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  });
});

describe('headers', () => {
  it('are humanized, under a header of the column', async () => {
    const data = [{ total_paid: 1, totalDue: 1, id: 1, customerID: 1, 'Net (EUR)': 1, own: 1 }];
    const { rows } = await run(data, { headers: 'humanized', columns: { own: { header: 'as_is' } } });
    expect(rows[0]).toEqual(['Total paid', 'Total due', 'ID', 'Customer ID', 'Net (EUR)', 'as_is']);
  });

  it('come from a function, and stay distinct', async () => {
    const { rows, codes } = await run([{ ab: 1, ac: 2 }], { headers: (name) => name[0] });
    expect([rows[0], codes]).toEqual([['a', 'a (2)'], ['COLUMN_RENAMED']]);
  });
});

describe('omit', () => {
  it('leaves out columns, nested ones and those that come late', async () => {
    const data = [
      { id: 1, login: { hash: 'h', salt: 's' } },
      { id: 2, token: 't' },
    ];
    expect((await run(data, { omit: ['login', 'token'] })).rows).toEqual([['id'], [1], [2]]);
  });

  it('refuses a name that the data lacks', async () => {
    await expect(run(orders, { omit: ['secrt'] })).rejects.toMatchObject({
      code: 'UNKNOWN_COLUMN',
      message: expect.stringContaining('"secret"'),
    });
  });
});

describe('styles', () => {
  it('for all columns lie under those of each', async () => {
    const own = { style: { fill: 'red' }, headerStyle: { fill: 'red' } };
    const all = { fill: 'yellow', font: { italic: true } };
    const { sheet } = await run(orders, { style: all, headerStyle: all, columns: { id: own } });
    const cells = ['A1', 'A2', 'B1', 'D3'].map((cell) => sheet.getCell(cell));
    expect(cells.map(fillOf)).toEqual([RED, RED, 'FFFFFF00', 'FFFFFF00']);
    expect(cells.every(({ font }) => font.italic)).toBe(true);
  });

  it("of a row cover its blanks and formulas, and keep each column's format", async () => {
    const rowStyle = (row, index) => row.total_paid < 100 && index === 1 && { fill: 'red' };
    const { sheet } = await run(orders, { rowStyle, computed: [{ header: 'f', formula: '[@id]' }] });
    expect(['C2', 'C3', 'D3', 'E3'].map((cell) => fillOf(sheet.getCell(cell)))).toEqual([undefined, RED, RED, RED]);
    expect(sheet.getCell('C3').numFmt).toBe('0.0');
  });
});

describe('link', () => {
  const targets = async (data, options, column = 1) => {
    const { sheet, codes } = await run(data, options);
    return [data.map((_, row) => sheet.getCell(row + 2, column).hyperlink), codes];
  };

  it('fills a pattern with encoded values, as map has masked them', async () => {
    const columns = {
      id: { link: 'https://example.com/{region}/{secret}' },
      secret: { map: (value) => value && 'masked' },
    };
    expect(await targets(orders, { columns })).toEqual([['https://example.com/North/masked', undefined], []]);
    const [[, second]] = await targets(orders, {
      select: ['id'],
      columns: { id: { link: 'https://example.com/{region}' } },
    });
    expect(second).toBe('https://example.com/A%2FB%20%26%20C');
  });

  it('shows a key that select leaves out only as the converters give it', async () => {
    const converters = [{ type: String, convert: () => 'masked' }];
    const options = { select: ['id'], converters, columns: { id: { link: 'https://example.com/{card.number}' } } };
    expect(await targets([{ id: 1, card: { number: '4111' } }], options)).toEqual([['https://example.com/masked'], []]);
  });

  it('comes from a function, or from map', async () => {
    const expected = [['https://example.com/1001', 'https://example.com/1002'], []];
    expect(await targets(orders, { columns: { id: { link: (id) => `https://example.com/${id}` } } })).toEqual(expected);
    expect(
      await targets(orders, { columns: { id: { map: (id) => link(`https://example.com/${id}`, { text: 'open' }) } } }),
    ).toEqual(expected);
  });

  it('takes only web and mail addresses that Excel can hold, and keeps the text of others', async () => {
    const urls = [
      'http://example.com/',
      'mailto:a@example.com',
      'file:///a.txt',
      'javascript:void(0)',
      `https://example.com/${'a'.repeat(2100)}`,
    ];
    const data = urls.map((url) => ({ url }));
    const options = { columns: { url: { link: true } } };
    const { column, codes } = await run(data, options);
    expect(column).toEqual([...urls.slice(0, 2).map((text) => ({ text, hyperlink: text })), ...urls.slice(2)]);
    expect(codes).toEqual(['FEATURE_DROPPED', 'FEATURE_DROPPED']);
    await expect(run(data, { ...options, strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
  });

  it.runIf(hasPython())('applies to a formula whose result is not known', async () => {
    const computed = (link) => [{ header: 'f', formula: '[@id]&""', link }];
    const { path } = await run(orders, { computed: computed('https://example.com/{id}') });
    const script =
      "import sys, json, openpyxl; c = openpyxl.load_workbook(sys.argv[1]).active['E2']; print(json.dumps([c.data_type, c.hyperlink.target]))";
    expect(await python(script, path)).toEqual(['f', 'https://example.com/1001']);
    expect((await run(orders, { computed: computed(true) })).codes).toEqual(['OPTION_IGNORED']);
  });
});

describe('group, note and validation', () => {
  it('stand over, on and under the header', async () => {
    const validation = { type: 'list', values: ['North', 'South'] };
    const columns = {
      id: { group: 'Order', note: 'The key' },
      region: { group: 'Order', validation },
      secret: { group: 'Order' },
    };
    const { sheet, rows } = await run(orders, { title: 'Sales', columns });
    expect([rows[0][0], rows[1], sheet.model.merges]).toEqual(['Sales', ['Order', 'Order', null, 'Order'], ['A2:B2']]);
    expect(JSON.stringify(sheet.getCell('A3').note)).toContain('The key');
    expect(['B3', 'B4', 'B5', 'B6'].map((cell) => sheet.getCell(cell).dataValidation?.formulae[0])).toEqual([
      undefined,
      '"North,South"',
      '"North,South"',
      undefined,
    ]);
    expect(sheet.views[0].ySplit).toBe(3);
  });

  it('report what has no header to go on', async () => {
    const { report } = await run(orders, {
      header: false,
      headerStyle: { fill: 'red' },
      columns: { id: { note: 'n' } },
    });
    expect(report.warnings).toMatchObject([
      { code: 'OPTION_IGNORED', message: expect.stringContaining('headerStyle, note') },
    ]);
  });
});

describe.each(testDatabases())('columnComments on $dialect', (db) => {
  it('become notes, or are reported where there are none', async () => {
    await db.knex.schema.createTable('noted', (table) => {
      table.integer('a').comment('From the database');
      table.integer('b').comment('Replaced');
    });
    const { sheet, codes } = await run(db.knex('noted'), { columnComments: true, columns: { b: { note: 'Own' } } });
    const notes = JSON.stringify([sheet.getCell('A1').note, sheet.getCell('B1').note]);
    expect([notes.includes('From the database'), notes.includes('Own'), codes]).toEqual(
      db.dialect === 'sqlite' ? [false, true, ['OPTION_IGNORED']] : [true, true, []],
    );
  });
});

describe('charts', () => {
  const charts = [{ type: 'column', series: ['total_paid'] }];

  it.runIf(hasPython())('stand beside the table, and store its values without the total', async () => {
    const columns = { id: { hidden: true }, total_paid: { total: 'sum' } };
    const { path } = await run(orders, { charts, columns, lookahead: 1 });
    const script = `import sys, json, openpyxl
chart, = openpyxl.load_workbook(sys.argv[1]).active._charts
s, = chart.series
print(json.dumps([chart.anchor._from.col, s.val.numRef.f, [float(p.v) for p in s.val.numRef.numCache.pt], (s.cat.strRef or s.cat.numRef).f]))`;
    expect(await python(script, path)).toEqual([5, 'Sheet1!$C$2:$C$3', [1200.5, 80], 'Sheet1!$B$2:$B$3']);
  });

  it('report a column that is hidden, or has text however late', async () => {
    expect((await run(orders, { charts, columns: { total_paid: { hidden: true } } })).codes).toEqual([
      'FEATURE_DROPPED',
    ]);
    expect((await run([...orders, { total_paid: '7' }], { charts, lookahead: 1 })).codes).toEqual(['FEATURE_DROPPED']);
  });

  it('refuse an unknown column, unless there is no row to have it', async () => {
    await expect(run([{ id: 1 }], { charts })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
    expect((await run([], { charts, columns: { id: { header: 'No' } } })).rows[0]).toEqual(['No']);
  });
});
