// Seeds an embedded SQLite database, and exports a report from it to demo.xlsx.
import knex from 'knex';
import { exportQuery } from 'rowcast';

const db = knex({ client: 'better-sqlite3', connection: { filename: ':memory:' }, useNullAsDefault: true });

await db.raw(`
  create table orders (
    parcel_id bigint, placed_at datetime, city text, postcode text, product text,
    quantity integer, unit_price decimal(8, 2), discount decimal(3, 2)
  )`);
await db.raw(`
  insert into orders values
    (9007199254740993101, '2025-03-03 09:12', 'Boston',    '02134',  'Espresso beans, 1 kg',   24,   18.50, 0.10),
    (9007199254740993102, '2025-03-04 14:40', 'Dresden',   '01067',  'Burr grinder',            3,  249.00, 0),
    (9007199254740993103, '2025-03-07 08:05', 'São Paulo', '01310',  'Filter papers, 200',    120,    4.20, 0.15),
    (9007199254740993104, '2025-03-09 02:30', 'Kraków',    '31-042', 'Lever machine',           1, 2890.00, 0.05),
    (9007199254740993105, '2025-03-12 17:26', 'Tromsø',    '9008',   'Gooseneck kettle',        8,   64.90, 0),
    (9007199254740993106, '2025-03-18 11:53', 'Nice',      '06000',  'Cups & saucers, six',    15,   42.00, 0.10),
    (9007199254740993107, '2025-03-21 10:01', 'Roma',      '00184',  'Two-group machine',       1, 5400.00, 0.20),
    (9007199254740993108, '2025-03-27 16:18', 'Helsinki',  '00100',  'Light roast, 250 g',    200,    7.95, 0.15)`);

const query = db('orders').select('*', db.raw('round(quantity * unit_price * (1 - discount), 2) as amount'));
const report = await exportQuery(query.orderBy('placed_at'), 'demo.xlsx', {
  theme: 'report',
  title: 'Orders, March 2025',
  columns: { discount: { numberFormat: '0%' }, amount: { numberFormat: '#,##0.00', total: 'sum' } },
});
await db.destroy();

console.log(`Wrote ${report.rows} rows to demo.xlsx.`);
for (const warning of report.warnings) console.log(`Reported: ${warning.message}`);
