import { describe, expect, it } from 'vitest';
import { formula, richText, Workbook } from '../../packages/rowcast/workbook.js';
import { openpyxl, saveBook, unzip } from '../formats/xlsx/encode/books.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasPython } from '../support/outside-tools.js';

const file = tempFiles();

const CHARTS = `(lambda points: (lambda stored: [
  {'name': s.tx and s.tx.strRef and stored(s.tx), 'categories': s.cat and stored(s.cat), 'values': stored(s.val),
   'format': s.val.numRef.numCache and s.val.numRef.numCache.formatCode}
  for ws in book for c in ws._charts for s in c.series
])(lambda data: points(getattr(data, 'numRef', None).numCache if getattr(data, 'numRef', None) else data.strRef.strCache)))(
  lambda cache: cache and (lambda known: [known.get(i) for i in range(cache.ptCount)])({p.idx: float(p.v) if hasattr(cache, 'formatCode') else p.v for p in cache.pt}))`;

/** What each series of each chart stores, as openpyxl reads it. */
const seriesIn = (path: string) => openpyxl(path, CHARTS);

async function save(workbook: Workbook) {
  const path = file('charts.xlsx');
  await workbook.save(path, { strict: true });
  return keepSample(path);
}

const valuesIn = async (workbook: Workbook) => (await seriesIn(await save(workbook))).map(({ values }) => values);
const chartParts = async (path: string) =>
  Object.entries<string>(await unzip(path)).flatMap(([name, text]) => (name.startsWith('xl/charts/') ? text : []));
const column = (...series: unknown[]) => ({ type: 'column', series });

const ROWS = [
  ['Region', 'Paid'],
  ['North', 1.5],
  ['South', 2],
  ['West', 3],
];
const PAID = {
  type: 'column',
  categories: 'Data!A2:A4',
  series: [{ values: 'Data!B2:B4', name: { formula: 'Data!B1' } }],
};
const STORED = { name: ['Paid'], categories: ['North', 'South', 'West'], values: [1.5, 2, 3], format: '0.00' };
const fill = (sheet) => sheet.setColumn('B', { style: { numberFormat: '0.00' } }).appendRows(ROWS);

describe.runIf(hasPython())('a chart', () => {
  it.each(['memory', 'stream'])(
    'stores the cells of an earlier sheet, its own and a later one, in %s',
    async (kind) => {
      const path = file('sheets.xlsx');
      const workbook = kind === 'stream' ? Workbook.stream(path) : new Workbook();
      workbook.addSheet('Before').addChart('A1', PAID);
      fill(workbook.addSheet('Data')).addChart('D1', PAID);
      workbook.addSheet('After').addChart('A1', PAID);
      await (kind === 'stream' ? workbook.save() : workbook.save(path));
      expect(await seriesIn(keepSample(path))).toEqual([STORED, STORED, STORED]);
    },
  );

  it('stores nothing of a sheet that had been sent before the chart was known', async () => {
    const path = file('sent.xlsx');
    const workbook = Workbook.stream(path);
    await workbook.endSheet(fill(workbook.addSheet('Data')));
    workbook.addSheet().addChart('A1', PAID);
    await workbook.save();
    expect(await seriesIn(path)).toEqual([{ name: null, categories: null, values: null, format: null }]);
  });

  it('stores the column of streamed data without its total, up to 10,000 values', async () => {
    const workbook = new Workbook();
    for (const count of [10_000, 10_001]) {
      const rows = Array.from({ length: count }, (_, n) => ({ n }));
      const options = { table: { name: `Rows_${count}` }, columns: { n: { total: 'sum' } }, lookahead: 10 };
      workbook
        .addSheet()
        .addData(rows, options)
        .addChart('D1', column(`Rows_${count}[n]`));
    }
    expect(await valuesIn(workbook)).toEqual([Array.from({ length: 10_000 }, (_, n) => n), null]);
  });

  it('is cut to the range that it has when its sheet ends', async () => {
    const charts = [{ ...column('A1:A1048576'), row: 0, column: 2 }];
    const rows = [[1], [2], [3]];
    Object.defineProperty(rows, 3, { get: () => void charts.splice(0, 1, { ...charts[0], series: ['A1:A2'] }) });
    expect(await seriesIn(await saveBook(file('cut.xlsx'), [{ charts, rows }]))).toMatchObject([{ values: [1, 2] }]);
  });

  it('stores dates as numbers, mixed labels as they show, and gaps as gaps', async () => {
    const workbook = new Workbook();
    const day = new Date('2024-03-10');
    workbook
      .addSheet()
      .writeRows('A1', [
        [day, day, day, day],
        [day, true, richText('a', { text: '<b', font: { bold: true } }), null],
        [1, null, 'text', formula('2*2', { result: 4 })],
      ])
      .addChart('A5', column({ values: 'A3:D3', categories: 'A1:D1' }, { values: 'A3:D3', categories: 'A2:D2' }));
    const path = await save(workbook);
    expect(await seriesIn(path)).toMatchObject([
      { categories: Array(4).fill(45361), values: [1, null, null, 4] },
      { categories: ['2024-03-10', 'TRUE', 'a<b', null] },
    ]);
    expect(await openpyxl(path, 'sheet._charts[0].x_axis.numFmt.formatCode')).toBe('yyyy-mm-dd');
  });

  it('stores a block of labels as levels', async () => {
    const workbook = new Workbook();
    const rows = [
      [2024, 'Q1', 1],
      [null, 'Q2', 2],
    ];
    workbook
      .addSheet()
      .appendRows(rows)
      .addChart('E1', { ...column('C1:C2'), categories: 'A1:B2' });
    const levels = '[[p.v for p in l.pt] for l in sheet._charts[0].series[0].cat.multiLvlStrRef.multiLvlStrCache.lvl]';
    expect(await openpyxl(await save(workbook), levels)).toEqual([['Q1', 'Q2'], ['2024']]);
  });

  it('stores nothing of a range with a value that only Excel will know', async () => {
    const workbook = new Workbook();
    workbook
      .addSheet()
      .writeRow('A1', [1, 1, formula('A1:A2', { array: 'C1:C2', result: 1 }), formula('SORT(A1:A2)', { result: 1 })])
      .writeRow('A2', [2, formula('A2')])
      .addChart('F1', column('A1:A2', 'B1:B2', 'C1:C2', 'D1:D2'));
    expect(await valuesIn(workbook)).toEqual([[1, 2], null, null, null]);
  });

  it.each([
    ['nothing', () => {}, 1, STORED.values],
    ['one row', (sheet) => sheet.setRow('3', { hidden: true }), 1, [1.5, 3]],
    ['all its rows', (sheet) => sheet.setRow('2:4', { hidden: true }), 0, STORED.values],
    ['its column', (sheet) => sheet.setColumn('B', { hidden: true }), 0, STORED.values],
  ])('follows a filter unless its data is out of sight: hiding %s', async (_, hide, visibleOnly, values) => {
    const workbook = new Workbook();
    hide(fill(workbook.addSheet('Data')).addChart('D1', PAID));
    const path = await save(workbook);
    expect(await chartParts(path)).toEqual([expect.stringContaining(`<c:plotVisOnly val="${visibleOnly}"/>`)]);
    expect(await seriesIn(path)).toMatchObject([
      { values, categories: values.map((value) => ROWS.find((row) => row[1] === value)[0]) },
    ]);
  });
});

describe.runIf(hasPython())('in an opened file', () => {
  async function open(chart?: object) {
    const workbook = new Workbook();
    const sheet = fill(workbook.addSheet('Data'));
    sheet.writeColumn('C2', [formula('B2', { result: 1.5 }), 7]).writeColumn('D2', [8, 9]);
    if (chart) sheet.addChart('F1', chart);
    return Workbook.open(await workbook.toBuffer());
  }

  it("a new chart stores the file's cells", async () => {
    const workbook = await open();
    workbook.addSheet('New').addChart('A1', PAID).addChart('A20', column('Data!C2:C3'));
    expect(await seriesIn(await save(workbook))).toMatchObject([STORED, { values: [1.5, 7] }]);
  });

  it('a new chart stores the changes, and no result that they outdate', async () => {
    const workbook = await open();
    workbook.sheet('Data').write('B2', 5).clear('B3').addChart('F1', column('B2:B4', 'C2:C3'));
    workbook.renameSheet('Data', 'Other name');
    expect(await valuesIn(workbook)).toEqual([[5, null, 3], null]);
  });

  it('an old chart keeps no copy of what has changed', async () => {
    const workbook = await open(column('B2:B4', 'C2:C3', 'D2:D3'));
    workbook.sheet('Data').write('B2', 5);
    expect(await valuesIn(workbook)).toEqual([null, null, [8, 9]]);
  });
});
