// Two tables on one sheet, with a title, totals, a formula column and a masked column.
import Database from 'better-sqlite3';
import { exportSheets } from 'rowcast';

const client = new Database(':memory:');
client.exec(`
  create table orders (id integer, email text, ordered_on date, price decimal(8,2), quantity integer, paid boolean);
  insert into orders values
    (9007199254740993, 'a@example.com', '2026-03-08', 19.9, 3, 1),
    (9007199254740994, 'b@example.com', '2026-03-09', 1250, 1, 0),
    (9007199254740995, null,            '2026-04-01', 0.1, 250, 1);
`);

const report = await exportSheets(
  [
    {
      data: { client, sql: 'select * from orders where ordered_on >= ?', params: ['2026-01-01'] },
      sheet: 'Sales',
      title: 'Orders',
      columns: {
        id: { header: 'Order', totalLabel: 'All orders' },
        email: { map: (email) => email?.replace(/^[^@]+/, '***') },
        quantity: { total: 'sum' },
      },
      computed: [
        {
          header: 'Amount',
          formula: '[@price]*[@quantity]',
          value: (row) => row.price * row.quantity,
          numberFormat: '#,##0.00',
          total: 'sum',
        },
      ],
    },
    {
      data: { client, sql: 'select substr(ordered_on, 1, 7) as month, count(*) as orders from orders group by 1' },
      sheet: 'Sales',
      title: 'By month',
      startAt: 'I2',
    },
  ],
  'report.xlsx',
  { theme: 'report', formats: { date: 'd mmmm yyyy' }, print: { orientation: 'landscape', fitToPages: { wide: 1 } } },
);
client.close();

for (const { code, message } of report.warnings) console.log(`${code}: ${message}`);
