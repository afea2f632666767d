// This build against another commit's, in paired runs: COMMIT=5aa8420 npm run bench -- commit
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { benchFile, median, runInTurn, setting, target } from './harness.mjs';
import { serverOrders, sqliteOrders } from './orders.mjs';
import { contendersFor, ordersSql } from './query-contenders.mjs';

/** Version 0.1.0, against which the targets are set. */
const RELEASE = '5aa8420';
const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const commit = process.env.COMMIT ?? RELEASE;
const rows = setting('ROWS', 1_000_000);

/** It gets this checkout's packages, so that only rowcast's own code differs. */
function buildCommit() {
  const folder = benchFile('commit');
  mkdirSync(folder);
  execFileSync('git', ['archive', '--output', benchFile('commit.tar'), commit], { cwd: ROOT });
  execFileSync('tar', ['-xf', benchFile('commit.tar')], { cwd: folder });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync('npm', ['run', 'build'], { cwd: folder, shell: process.platform === 'win32' });
  return folder;
}

const entries = [ROOT, buildCommit()].map((folder) => pathToFileURL(join(folder, 'dist/packages/rowcast/index.js')));
const postgres = await serverOrders('postgres');
const databases = [
  { database: 'PostgreSQL', url: postgres, atLeast: 1.3 },
  { database: 'MariaDB', url: await serverOrders('mysql'), atLeast: 1.3 },
  { database: 'SQLite', url: await sqliteOrders(benchFile('orders.db'), rows), atLeast: 1.5 },
];
/** Two runs of the same code differ by about this much. */
const NO_SLOWER = 0.97;
const cases = [
  ...databases.map(({ database, ...rest }) => ({ name: `${database} to XLSX`, extension: 'xlsx', ...rest })),
  ...databases.map(({ database, url }) => ({ name: `${database} to CSV`, extension: 'csv', url, atLeast: NO_SLOWER })),
  { name: '100 rows to XLSX', extension: 'xlsx', url: postgres, atLeast: NO_SLOWER, count: 100, pairs: 21 },
];

console.log(
  `\nThis build against ${commit}, ${rows.toLocaleString('en')} rows. A pair of figures has this build's first.`,
);
console.log('\n| | Times as fast | Range | Seconds | Processor seconds | Peak MB | File MB |');
console.log(`| --- |${' ---: |'.repeat(6)}`);
const targets = [];
for (const { name, extension, url, atLeast, count = rows, pairs = 3 } of cases) {
  const contender = await contendersFor(url, ordersSql(count));
  const [now, then] = entries.map((entry) => contender(name, 'rowcast', { extension, entry }));
  const both = await runInTurn([now, { ...then, check: undefined }], pairs);
  const ratios = both[0].map(({ seconds }, pair) => both[1][pair].seconds / seconds);
  const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join(' to ');
  const medians = (key) => both.map((runs) => median(runs.map((run) => run[key])));
  const peaks = both.map((runs) => Math.max(...runs.map(({ peakMb }) => peakMb)));
  const files = medians('fileMb');
  const pair = (values, places) => values.map((value) => value.toFixed(places)).join(', ');
  const figures = [pair(medians('seconds'), 2), pair(medians('cpuSeconds'), 2), pair(peaks, 0), pair(files, 1)];
  console.log(`| ${name} | ${median(ratios).toFixed(2)} | ${range} | ${figures.join(' | ')} |`);
  targets.push([`${name}, times as fast`, median(ratios), { atLeast }]);
  if (count === rows) targets.push([`${name}, file size as a multiple`, files[0] / files[1], { atMost: 1.03 }]);
}
if (commit === RELEASE) for (const figure of targets) target(...figure);
