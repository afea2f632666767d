// A whole `rowcast restore`, with its checksums, beside psql's \copy of the same file. Both first empty the table.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { dumpDatabase } from 'rowcast/dump';
import { benchFile, compare, setting, target } from './harness.mjs';
import { expected, serverOrders } from './orders.mjs';
import { ordersSql } from './query-contenders.mjs';

const rows = setting('ROWS', 1_000_000);
const source = await serverOrders('postgres');
const wanted = await expected(source, ordersSql(rows));
const tables = rows < 1_000_000 ? { orders: { where: `id <= ${rows}` } } : {};
const { location, manifest } = await dumpDatabase(source, benchFile('dumps'), { include: 'orders', tables });

const psql = (url, sql) => execFileSync('psql', ['-Xq', url, '-c', sql]);
const name = `bench_restore_${process.pid}`;
const url = Object.assign(new URL(source), { pathname: `/${name}` }).href;
const check = async () => deepStrictEqual(await expected(url, 'select * from orders'), wanted);
const [RESTORE, COPY] = ['rowcast restore', 'psql \\copy'];

psql(source, `create database ${name}`);
try {
  const columns = manifest.files[0].columns.map((column) => `${column.name} ${column.type}`);
  psql(url, `create table orders (${columns}, primary key (id))`);
  const copy = `\\copy orders from '${join(location, 'orders.csv')}' csv header`;
  const script = new URL('../../dist/packages/cli/main.js', import.meta.url);
  const results = await compare(
    `Plain CSV into PostgreSQL, ${rows.toLocaleString('en')} rows`,
    [
      { name: RESTORE, script, args: ['restore', location, url, '--replace', '--json'], check },
      { name: COPY, command: 'psql', args: ['-Xq1', url, '-c', 'truncate orders', '-c', copy], check },
    ],
    COPY,
  );
  target('restore, times as long as \\copy', results[RESTORE].seconds / results[COPY].seconds, { atMost: 2 });
  target('restore, peak MB', results[RESTORE].peakMb, { atMost: 150 });
} finally {
  psql(source, `drop database ${name}`);
}
