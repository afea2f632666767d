import type { BetterDatabase, SqliteValue } from './driver.js';
import { around, onlyStatement } from './sql-text.js';

/** Takes a row, and says whether to pause. */
type Take = (row: SqliteValue[]) => boolean;
/** Hands rows to `take` until that pauses, and says whether there are no more. */
export type ReadRows = (take: Take) => boolean;

/** Another copy of rowcast in the process must not replace the function. */
const NAME = `rowcast_row_${Math.random().toString(36).slice(2)}`;
/** As a subquery, such a SELECT may get the affinity of its first part, which would change the others' values. */
const COMPOUND = /\b(?:union|intersect|except|values)\b/i;

/** By database, who gets the rows. The driver runs one statement at a time, so one function serves them all. */
const receivers = new WeakMap<BetterDatabase, { take?: Take }>();

function receiverOf(database: BetterDatabase): { take?: Take } {
  const known = receivers.get(database);
  if (known) return known;
  const receiver: { take?: Take } = {};
  const options = { varargs: true, safeIntegers: true, directOnly: true };
  database.function(NAME, options, (...row) => (receiver.take?.(row) ? 1 : null));
  receivers.set(database, receiver);
  return receiver;
}

/**
 * `better-sqlite3` passes a row to a function in less than half the time that it takes to return it. So a SELECT runs
 * inside another, whose condition is a function that takes each row and lets one through only to pause. Gives nothing
 * for another kind of statement, for more columns than a function may take, or while none can be defined.
 */
export function pushRows(
  database: BetterDatabase,
  sql: string,
  width: number,
  bindings: unknown,
): { rows: Iterator<SqliteValue[]>; read: ReadRows } | undefined {
  if (COMPOUND.test(sql)) return undefined;
  try {
    const receiver = receiverOf(database);
    const keys = Array.from({ length: width }, (_, at) => `c${at}`);
    const outer = around(onlyStatement(sql), keys, (result) => `select 1 from ${result} where ${NAME}(${keys})`);
    const rows = database.prepare(outer).raw().iterate(bindings);
    const read: ReadRows = (take) => {
      receiver.take = take;
      try {
        return rows.next().done === true;
      } finally {
        receiver.take = undefined;
      }
    };
    return { rows, read };
  } catch {
    return undefined;
  }
}
