import knex from 'knex';
import { exportQuery } from 'rowcast';

const db = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
await db.raw('create table orders (parcel_id bigint, placed date, zip text, product text, amount decimal(8, 2))');
await db.raw(`insert into orders values
  (9007199254740993101, '2025-03-03', '02134', 'Espresso beans, 1 kg', 399.6),
  (9007199254740993102, '2025-03-09', '01067', 'Lever machine', 2745.5),
  (9007199254740993103, '2025-03-18', '06000', 'Cups & saucers', 567)`);

const report = await exportQuery(db('orders'), 'demo.xlsx', {
  theme: 'report',
  title: 'Orders, March 2025',
  columns: { amount: { total: 'sum' } },
});
console.log(`Wrote ${report.rows} rows to demo.xlsx.`);
await db.destroy();
