// Fills the table of a template that has a chart, adds a sheet to the result, and then changes one of its cells.
import { exportRows } from 'rowcast';
import { Workbook } from 'rowcast/workbook';

// A template would usually be designed in Excel.
const template = new Workbook();
template
  .addSheet('Report')
  .write('A1', 'Sales by region', { font: { size: 16, bold: true } })
  .addTable('A3', {
    name: 'Sales',
    columns: [
      { header: 'Region', totalLabel: 'Total' },
      { header: 'Units', total: 'sum' },
      { header: 'Price', numberFormat: '0.00' },
      { header: 'Amount', formula: '[@Units]*[@Price]', numberFormat: '#,##0.00', total: 'sum' },
    ],
  })
  .setStyle('A3:D3', { font: { bold: true, color: 'white' }, fill: '#004225', alignment: { horizontal: 'center' } })
  .setColumn('A:D', { width: 12 })
  .addChart('F3', {
    type: 'column',
    title: 'Amount',
    categories: 'Sales[Region]',
    series: ['Sales[Amount]'],
    height: 200,
  })
  .set({ print: { orientation: 'landscape', fitToPages: { wide: 1 } } });
await template.save('template.xlsx');

const sales = [
  { region: 'North', units: 120, price: 9.5 },
  { region: 'South', units: 80, price: 11 },
  { region: 'East', units: 150, price: 8.75 },
  { region: 'West', units: 60, price: 12.25 },
];
await exportRows(sales, 'report.xlsx', { template: 'template.xlsx', intoTable: 'Sales' });
await exportRows([{ region: 'South', returned: 3 }], 'report.xlsx', { append: true, sheet: 'Returns' });

const report = await Workbook.open('report.xlsx');
report.renameSheet('Report', 'March').sheet('March').write('A1', 'Sales by region, March');
await report.save('report.xlsx');
