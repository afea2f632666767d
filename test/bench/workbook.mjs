import { benchFile, compare, setting, target } from './harness.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

const ROWS = setting('ROWS', 128_000);
const script = new URL('contenders/cells.mjs', import.meta.url);

const PEER = 'exceljs streaming writer';
const check = hasRowsAndSum(0, ROWS, (ROWS * (ROWS - 1)) / 2);

function contender(name, writer) {
  const output = benchFile(`${writer}.xlsx`);
  return { name, script, args: [writer, ROWS, output], output, check };
}

const results = await compare(
  `Workbook API: ${ROWS.toLocaleString('en')} rows of 50 cells, half text and half numbers`,
  [
    contender('Workbook.stream', 'stream'),
    contender('new Workbook()', 'memory'),
    contender(PEER, 'exceljs'),
    { ...contender('The same with useStyles', 'exceljs-styles'), runs: 1 },
  ],
  PEER,
);
const { seconds, peakMb } = results['Workbook.stream'];
target('Workbook.stream, times as fast as exceljs', results[PEER].seconds / seconds, { atLeast: 4 });
target('Workbook.stream, peak MB', peakMb, { atMost: 150 });
