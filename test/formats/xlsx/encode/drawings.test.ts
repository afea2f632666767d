import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { checkChartOptions, imageModel } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { JPEG, PNG } from '../../../support/images.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook, table, writeBook } from './books.js';

const file = tempFiles();
const EMU = 9525;

describe('images', () => {
  it('are stored once each, and placed by the sizes of rows and columns', async () => {
    const at = { row: 0, column: 0 };
    const stretched = imageModel(JPEG, at, { width: 100, anchor: 'moveAndSize', offset: { x: 40, y: 5 } });
    const path = await saveBook(file('images.xlsx'), [
      { images: [imageModel(PNG, { row: 2, column: 1 }, { scale: 10, altText: 'A & B' })] },
      {
        images: [stretched, imageModel(Buffer.from(PNG), at, { anchor: 'fixed' })],
        columns: [{ pixels: 30 }, undefined, { hidden: true }],
        rows: [[]],
        layouts: { 0: { height: 30 } },
      },
    ]);
    const book = await new ExcelJS.Workbook().xlsx.readFile(path);
    const [[plain], [sized, fixed]] = book.worksheets.map((sheet) => sheet.getImages());
    expect([plain, sized, fixed].map(({ imageId }) => Buffer.from(book.getImage(imageId).buffer))).toEqual([
      PNG,
      JPEG,
      PNG,
    ]);
    expect(book.model.media).toHaveLength(2);
    expect(plain.range).toMatchObject({ tl: { nativeCol: 1, nativeRow: 2 }, ext: { width: 40, height: 20 } });
    expect(sized.range).toMatchObject({
      tl: { nativeCol: 1, nativeColOff: 10 * EMU, nativeRow: 0, nativeRowOff: 5 * EMU },
      br: { nativeCol: 3, nativeColOff: 46 * EMU, nativeRow: 1, nativeRowOff: 15 * EMU },
    });
    expect(fixed.range.editAs).toBe('absolute');
  });
});

const data = {
  name: 'My data',
  rows: [['Month', 'North', 'South']],
  tables: [table('Sales', 'A1:C5', ['Month', 'North', 'South'], { totalsRow: true })],
};

function withCharts(charts) {
  for (const chart of charts) checkChartOptions(chart, 'chart');
  return [{ charts: charts.map((chart, index) => ({ ...chart, row: 15 * index, column: 0 })) }, data];
}

const eachChart = async (charts, expression) =>
  openpyxl(await saveBook(file('charts.xlsx'), withCharts(charts)), `[(${expression}) for c in sheet._charts]`);

describe.runIf(hasPython())('charts', () => {
  it('come in five types', async () => {
    const charts = ['column', 'bar', 'line', 'pie', 'scatter'].map((type) => ({
      type,
      series: ['A1:A3'],
      categories: 'B1:B3',
      dataLabels: true,
    }));
    expect(
      await eachChart(charts, "c.tagname, getattr(c, 'barDir', None), c.legend is not None, c.ser[0].dLbls.showVal"),
    ).toEqual([
      ['barChart', 'col', false, true],
      ['barChart', 'bar', false, true],
      ['lineChart', null, false, true],
      ['pieChart', null, true, false],
      ['scatterChart', null, false, true],
    ]);
  });

  it("show ranges, and the data rows of a later sheet's table", async () => {
    const series = [
      'sales[north]',
      { values: 'B2:B4', categories: 'A2:A4', name: 'Own' },
      { values: "'My data'!C2:C4", name: { formula: 'A1' } },
    ];
    const [found] = await eachChart(
      [{ type: 'line', series, categories: 'Sales[Month]' }],
      '[[s.tx.v or s.tx.strRef.f, s.cat.numRef.f, s.val.numRef.f] for s in c.ser]',
    );
    expect(found).toEqual([
      ["'My data'!$B$1", "'My data'!$A$2:$A$4", "'My data'!$B$2:$B$4"],
      ['Own', 'Sheet1!$A$2:$A$4', 'Sheet1!$B$2:$B$4'],
      ['Sheet1!$A$1', "'My data'!$A$2:$A$4", "'My data'!$C$2:$C$4"],
    ]);
  });

  it('take titles, colours, stacking, axes and a size', async () => {
    const chart = {
      type: 'column',
      series: ['Sales[North]', { values: 'Sales[South]', color: 'red' }],
      colors: ['blue'],
      title: 'A & <B>',
      stacked: true,
      legend: 'top',
      width: 600,
      xAxis: { title: 'Month' },
      yAxis: { min: 0, max: 50, numberFormat: 'percent', gridlines: false },
    };
    const [found] = await eachChart(
      [chart],
      `[t.tx.rich.p[0].r[0].t for t in (c.title, c.x_axis.title)], [s.spPr.solidFill.srgbClr for s in c.ser], c.grouping, c.overlap,
      c.legend.position, c.y_axis.scaling.min, c.y_axis.scaling.max, c.y_axis.numFmt.formatCode, c.y_axis.majorGridlines, c.anchor.ext.width`,
    );
    expect(found).toEqual([
      ['A & <B>', 'Month'],
      ['0000FF', 'FF0000'],
      'stacked',
      100,
      't',
      0,
      50,
      '0.00%',
      null,
      600 * EMU,
    ]);
  });
});

describe('a chart of something that does not exist', () => {
  it.each([
    ['Sale[North]', 'UNKNOWN_TABLE', 'Sales'],
    ['Sales[Nort]', 'UNKNOWN_COLUMN', 'North'],
    ['Mydata!A1:A3', 'UNKNOWN_SHEET', 'My data'],
  ])('refuses %s', async (values, code, nearest) => {
    await expect(writeBook(withCharts([{ type: 'pie', series: [values] }]))).rejects.toMatchObject({
      code,
      message: expect.stringContaining(`Did you mean "${nearest}"?`),
    });
  });
});
