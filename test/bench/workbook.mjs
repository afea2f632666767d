import { benchFile, compare, setting, target } from './harness.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

const ROWS = setting('ROWS', 12_800);
const script = new URL('contenders/cells.mjs', import.meta.url);

const PEER = 'exceljs streaming writer';
const checkOf = (rows) => hasRowsAndSum(0, rows, (rows * (rows - 1)) / 2);

function contender(name, writer, rows) {
  const output = benchFile(`${writer}-${rows}.xlsx`);
  return { name, script, args: [writer, rows, output], output, check: checkOf(rows) };
}

function contenders(rows) {
  const output = benchFile(`floor-${rows}.deflate`);
  const floor = new URL('contenders/floor-cells.mjs', import.meta.url);
  return [
    contender('Workbook.stream', 'stream', rows),
    contender('new Workbook()', 'memory', rows),
    contender(PEER, 'exceljs', rows),
    contender('The same with useStyles', 'exceljs-styles', rows),
    { name: 'Floor: hard-coded rows alone', script: floor, args: [rows, output], output, check: checkOf(rows) },
  ];
}

// Short runs vary the most, so there are more of them.
const results = await compare(
  `Workbook API: ${ROWS} rows of 50 cells, half text and half numbers`,
  contenders(ROWS),
  PEER,
  15,
);
const large = await compare(`Workbook API: ${ROWS * 10} rows`, contenders(ROWS * 10), PEER);

for (const name of ['new Workbook()', 'Workbook.stream']) {
  const times = results[PEER].seconds / results[name].seconds;
  target(`${name}, times as fast as exceljs`, times, { atLeast: 4 });
}
target('Workbook.stream, peak MB for ten times the rows', large['Workbook.stream'].peakMb, { atMost: 150 });
