// Each database to each format, with default options, beside the usual ways and psql's \copy. CHART names an SVG file to draw.
import { writeFileSync } from 'node:fs';
import { barChart } from './chart.mjs';
import { benchFile, compare, setting, target } from './harness.mjs';
import { serverOrders, sqliteOrders } from './orders.mjs';
import { buildLibxlsxwriter, contendersFor, ordersSql } from './query-contenders.mjs';

const rows = setting('ROWS', 1_000_000);
const sql = ordersSql(rows);
const runs = setting('PEER_RUNS', 1);
const EXCELJS = 'knex + exceljs';
const HUCRE = 'knex + hucre';
const LIBXLSXWRITER = 'libpq + libxlsxwriter';
const COPY = 'psql \\copy, to CSV';
const title = (what) => `${what}, ${rows.toLocaleString('en')} rows`;

function judge(results, name, peer, atLeast) {
  target(`${name}, times as fast as ${peer}`, results[peer].seconds / results[name].seconds, { atLeast });
  if (peer !== LIBXLSXWRITER) target(`${name}, peak MB`, results[name].peakMb, { atMost: 150 });
}

const postgresUrl = await serverOrders('postgres');
const postgres = await contendersFor(postgresUrl, sql);
const csv = { extension: 'csv' };
const copy = postgres(COPY, { command: 'psql' }, csv);
const inC = buildLibxlsxwriter();
const sheets = await compare(
  title('PostgreSQL to a workbook'),
  [
    postgres('rowcast', 'rowcast'),
    postgres('rowcast, Excel 2003 XML', 'rowcast', { extension: 'xml' }),
    ...(inC ? [postgres(LIBXLSXWRITER, inC, { runs })] : []),
    postgres(HUCRE, 'hucre', { runs }),
    postgres(EXCELJS, 'exceljs', { runs }),
    { ...copy, args: ['-Xq', postgresUrl, '-c', `\\copy (${sql}) to '${copy.output}' csv header`] },
  ],
  EXCELJS,
);
judge(sheets, 'rowcast', EXCELJS, 7);
if (inC) judge(sheets, 'rowcast', LIBXLSXWRITER, 2.5);
judge(sheets, 'rowcast, Excel 2003 XML', EXCELJS, 5);
target('file size, as a share of exceljs’s', sheets.rowcast.fileMb / sheets[EXCELJS].fileMb, { atMost: 1 });
if (process.env.CHART) {
  const shown = ['rowcast', LIBXLSXWRITER, HUCRE, EXCELJS, COPY].filter((name) => sheets[name]);
  const bars = shown.map((name) => ({ name, ...sheets[name] }));
  writeFileSync(process.env.CHART, barChart(title('PostgreSQL to XLSX'), bars));
}

const STRINGIFY = 'knex + csv-stringify';
const texts = [postgres('rowcast', 'rowcast', csv), postgres(STRINGIFY, 'csv-stringify', { ...csv, runs })];
judge(await compare(title('PostgreSQL to CSV'), texts, STRINGIFY), 'rowcast', STRINGIFY, 3);

for (const [name, url, atLeast] of [
  ['MariaDB', await serverOrders('mysql'), 6],
  ['SQLite', await sqliteOrders(benchFile('orders.db'), rows), 5],
]) {
  const contender = await contendersFor(url, sql);
  const both = [contender('rowcast', 'rowcast'), contender(EXCELJS, 'exceljs', { runs })];
  judge(await compare(title(`${name} to XLSX`), both, EXCELJS), 'rowcast', EXCELJS, atLeast);
}
