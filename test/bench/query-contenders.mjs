import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { benchFile } from './harness.mjs';
import { expected, TOTAL_COLUMN } from './orders.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

export const scriptOf = (name) => new URL(`contenders/${name}`, import.meta.url);

/** The first `rows` orders. The whole table needs no condition. */
export const ordersSql = (rows, columns = '*') =>
  `select ${columns} from orders${rows < 1_000_000 ? ` where id <= ${rows}` : ''}`;

/** Gives a function that makes contenders for one query, each checked against the database's count and sum. */
export async function contendersFor(url, sql, totalColumn = TOTAL_COLUMN) {
  const check = hasRowsAndSum(totalColumn, ...(await expected(url, sql)));
  return (name, program, { extension = 'xlsx', options = {}, bound = false, entry = 'rowcast', runs } = {}) => {
    const output = benchFile(`out.${extension}`);
    const args = [url, bound ? `select * from (${sql}) q where id > ?` : sql, output];
    if (program.command) return { name, command: program.command, args, output, check, runs };
    const rest = [JSON.stringify(options), bound ? '[0]' : '[]', entry];
    return { name, script: scriptOf(`query-${program}.mjs`), args: [...args, ...rest], output, check, runs };
  };
}

/** Builds the C contender. It needs a compiler, and Debian's libxlsxwriter-dev and libpq-dev. */
export function buildLibxlsxwriter() {
  const command = benchFile('libxlsxwriter');
  const source = fileURLToPath(scriptOf('query-libxlsxwriter.c'));
  const flags = ['-O2', '-I/usr/include/postgresql', source, '-o', command, '-lxlsxwriter', '-lpq'];
  if (spawnSync('cc', flags).status === 0) return { command };
  console.log('libxlsxwriter is left out: it needs cc, libxlsxwriter-dev and libpq-dev.');
  return undefined;
}
