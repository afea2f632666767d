// Why rowcast has its own ZIP writer: the same sheet encoder into yazl, and into blocks deflated side by side.
// It loads single modules and not the bundle, so there is no worker: the main thread both encodes and deflates the rows.
import { benchFile, compare, setting } from './harness.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

const rows = setting('ROWS', 1_000_000);
const output = benchFile('zip.xlsx');
const contender = (name, kind) => ({
  name,
  script: new URL('contenders/zip-rows.mjs', import.meta.url),
  args: [kind, rows, output],
  output,
  check: hasRowsAndSum(0, rows, (rows * (rows + 1)) / 2),
});

await compare(
  `Encoding and zipping ${rows.toLocaleString('en-US')} rows of 12 cells, without a database`,
  [contender('yazl', 'yazl'), contender('rowcast', 'blocks')],
  'yazl',
);
