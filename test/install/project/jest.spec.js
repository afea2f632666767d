const knex = require('knex');
const { exportStream } = require('rowcast');
const tour = require('./tour.cjs');

test('every format, reading, editing and dumping work', async () => {
  expect(await tour(process.env.DATABASE_URL)).toBe('toured');
}, 50_000);

test('a query with a parameter is exported', async () => {
  const db = knex({ client: 'pg', connection: process.env.DATABASE_URL });
  const file = exportStream(db('orders').where('id', 1), { format: 'csv' });
  const chunks = await file.toArray().finally(() => db.destroy());
  expect(Buffer.concat(chunks).toString()).toContain('1,12.50,2024-03-10');
}, 50_000);
