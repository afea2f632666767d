import type { Statement } from '../shared/index.js';
import type { SqliteDatabase, SqliteValue } from './driver.js';
import { onlyStatement } from './sql-text.js';
import { startStatement } from './start-statement.js';

/** A database of this size is scanned and sorted in a fraction of a second. */
const SMALL_BYTES = 8 * 2 ** 20;
/** The steps of a plan that add no loop within a loop. */
const FLAT_STEP = /^USE TEMP B-TREE|^SCAN CONSTANT ROW|^SEARCH .* \(rowid=\?\)/;
const TABLE_LOOP = /^(?:SCAN|SEARCH) (?!.* VIRTUAL TABLE)/;

function rowsOf(database: SqliteDatabase, statement: Statement): SqliteValue[][] {
  const rows: SqliteValue[][] = [];
  startStatement(database, statement).read((row) => rows.push(row) < 0);
  return rows;
}

/** Whether a program has at most one loop, each turn of which gives a row. A filter jumps to the loop's end. */
function givesRowEachTurn(program: SqliteValue[][]): boolean {
  const opcodes = program.map(([, opcode]) => String(opcode));
  const [end, other] = [...opcodes.keys()].filter((at) => /Next$|^Prev$/.test(opcodes[at]));
  if (other !== undefined || opcodes.includes('Count')) return false;
  if (end === undefined) return true;
  return opcodes.indexOf('ResultRow') < end && !program.some(([, , , jump]) => Number(jump) === end);
}

/** Whether SQLite's plan shows that a statement is never long without a row. Starting a process would outlast many. */
export function isQuick(database: SqliteDatabase, { sql, params }: Statement): boolean {
  try {
    const explain = (kind: string): SqliteValue[][] =>
      rowsOf(database, { sql: `${kind} ${onlyStatement(sql)}`, params });
    const steps = explain('explain query plan').map(([, , , detail]) => String(detail));
    const loops = steps.filter((step) => !FLAT_STEP.test(step));
    if (steps.length === 0 || loops.length > 1 || !loops.every((step) => TABLE_LOOP.test(step))) return false;
    const [[bytes]] = rowsOf(database, {
      sql: 'select page_count * page_size from pragma_page_count, pragma_page_size',
    });
    return Number(bytes) <= SMALL_BYTES || givesRowEachTurn(explain('explain'));
  } catch {
    // The statement itself will fail as soon.
    return true;
  }
}
