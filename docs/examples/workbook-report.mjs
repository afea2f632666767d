// A report: a cover sheet with formulas, links and charts, a table with rules, streamed rows, and a print set-up.
import { formula, link, richText, typed, Workbook } from 'rowcast/workbook';

const logo = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAADAAAAAwAQMAAABtzGvEAAAABlBMVEX///8fTnkFm5wgAAAAFElEQVR42mP4/wcEGSikUMEINhMAgVrtqWV0/OMAAAAASUVORK5CYII=',
  'base64',
);
const print = {
  paper: 'a4',
  fitToPages: { wide: 1 },
  header: { left: { text: 'Sales & returns', font: { bold: true } }, right: { field: 'sheet' } },
  footer: { center: ['Page ', { field: 'page' }, ' of ', { field: 'pages' }] },
};

const workbook = new Workbook({ properties: { title: 'Sales report' } });
workbook.addStyle('money', { numberFormat: '#,##0.00' });
workbook.addStyle('figure', { extends: 'money', font: { bold: true }, border: { top: 'thin', bottom: 'double' } });
workbook.defineName('TaxRate', 0.19);

const cover = workbook.addSheet('Cover', { gridlines: false, tabColor: '#1F4E79', print });
cover
  .addImage('A1', logo, { altText: 'Logo' })
  .merge('B1:F1', 'Sales report', { font: { size: 24, color: '#1F4E79' }, alignment: { vertical: 'center' } })
  .setRow('1', { height: 42 })
  .setColumn('A:B', { width: 16 })
  .writeRows('A3', [
    ['As of', typed('2024-06-30', 'date')],
    ['Sales', formula('SUM(Sales[Half year])')],
    ['Returns', formula('-SUM(Returns[amount])')],
    [richText('Net, ', { text: 'with tax', font: { italic: true } }), formula('(B4+B5)*(1+TaxRate)')],
  ])
  .setStyle('B4:B5', 'money')
  .setStyle('B6', 'figure')
  .writeColumn('D3', [
    link('#Sales!A1', { text: 'Sales by region' }),
    link('https://example.com', { text: 'Web site' }),
  ])
  .addChart('A8', {
    type: 'column',
    title: 'By quarter',
    width: 350,
    categories: 'Sales[Region]',
    series: ['Sales[Q1]', 'Sales[Q2]'],
  })
  .addChart('E8', {
    type: 'pie',
    title: 'Share',
    width: 350,
    categories: 'Sales[Region]',
    series: ['Sales[Half year]'],
    dataLabels: true,
  });

workbook
  .addSheet('Sales', { print })
  .addTable('A1', {
    name: 'Sales',
    columns: [
      { header: 'Region', totalLabel: 'Total' },
      { header: 'Q1', style: 'money', total: 'sum' },
      { header: 'Q2', style: 'money', total: 'sum' },
      { header: 'Half year', style: 'money', formula: 'SUM([@[Q1]:[Q2]])', total: 'sum' },
      { header: 'Growth', numberFormat: '0%', formula: '[@Q2]/[@Q1]-1' },
      'Status',
    ],
    data: [
      ['North', 12_400.5, 15_210, undefined, undefined, 'Final'],
      ['South', 9800, 8120.25, undefined, undefined, 'Draft'],
      ['East', 15_075, 18_900, undefined, undefined, 'Final'],
      ['West', 7300, 7950.75, undefined, undefined, 'Draft'],
    ],
  })
  .setStyle('A1:F1', { font: { bold: true, color: 'white' }, fill: '#1F4E79' })
  .addConditionalFormat('B2:C5', { type: 'colorScale', colors: ['white', 'lightgreen'] })
  .addConditionalFormat('D2:D5', { type: 'dataBar', color: 'skyblue' })
  .addConditionalFormat('E2:E5', [
    { type: 'cell', lessThan: 0, style: { font: { color: 'red' } } },
    { type: 'iconSet', icons: 'arrows3' },
  ])
  .addValidation('F2:F5', { type: 'list', values: ['Draft', 'Final'] })
  .freeze('B2')
  .autofit();

// A knex query or a DataFrame goes here in the same way.
const returns = Array.from({ length: 12 }, (_, index) => ({
  id: 1001 + index,
  day: new Date(Date.UTC(2024, 0, 5 + index * 14)),
  amount: 40.5 + index * 12,
}));
workbook
  .addSheet('Returns', { print: { ...print, repeatRows: '3:3' }, protection: { allow: { filter: true } } })
  .write('A1', 'Returned orders', { font: { size: 14, bold: true } })
  .addData(returns, {
    startAt: 'A3',
    table: { name: 'Returns' },
    columns: { day: { type: 'date' }, amount: { numberFormat: 'standard', total: 'sum' } },
  });

for (const path of ['sales-report.xlsx', 'sales-report.xls', 'sales-report.xml']) {
  const { warnings } = await workbook.save(path);
  console.log(
    path,
    warnings.map(({ message }) => message),
  );
}
