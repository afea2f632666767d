import { RowcastError } from '../../../packages/core/index.js';
import { noResultSet, type SqlQuery } from '../shared/index.js';
import type { BetterDatabase, NodeDatabase, SqliteDatabase, SqliteValue } from './driver.js';
import { pushRows, type ReadRows } from './push-rows.js';
import { bindingsOf, onlyStatement, toBinding } from './sql-text.js';

export type Query = Omit<SqlQuery<object>, 'acquire'>;

/** A statement of a synchronous driver, before its first row. */
export interface Started {
  /** Held so that `node:sqlite` does not collect it under its iterator. */
  statement: object;
  columns: { name: string; type: string | null }[];
  rows: Iterator<SqliteValue[]>;
  read: ReadRows;
  /** Whether the application has asked its driver for integers as bigints. It is known only under `wantsRecords`. */
  bigints: boolean;
}

function pulled(rows: Iterator<SqliteValue[]>): Pick<Started, 'rows' | 'read'> {
  const read: ReadRows = (take) => {
    for (let next = rows.next(); !next.done; next = rows.next()) if (take(next.value)) return false;
    return true;
  };
  return { rows, read };
}

function startBetter(database: BetterDatabase, { sql, params = [], options, wantsRecords }: Query): Started {
  const statement = database.prepare(sql);
  if (!statement.reader) throw noResultSet();
  const columns = statement.columns();
  const bigints =
    wantsRecords && (options?.safeIntegers ?? typeof database.prepare('select 1').raw().get()[0] === 'bigint');
  const bindings = Array.isArray(params)
    ? params.map(toBinding)
    : Object.fromEntries(Object.entries(params).map(([name, value]) => [name, toBinding(value)]));
  const reading =
    pushRows(database, sql, columns.length, bindings) ?? pulled(statement.raw().safeIntegers().iterate(bindings));
  return { statement, columns, bigints: Boolean(bigints), ...reading };
}

function startNode(database: NodeDatabase, { sql, params, wantsRecords }: Query): Started {
  const statement = database.prepare(onlyStatement(sql));
  if (!statement.setReturnArrays) {
    const message = `node:sqlite gives no typed rows in Node ${process.versions.node}. Use Node 22.16, or 24 or later, or run: npm install better-sqlite3`;
    throw new RowcastError('UNSUPPORTED_DRIVER', message);
  }
  const columns = statement.columns();
  if (columns.length === 0) throw noResultSet();
  const bigints = Boolean(wantsRecords) && typeof database.prepare('select 1 as one').get().one === 'bigint';
  const bindings = bindingsOf(sql, params);
  const named = Object.fromEntries(bindings.filter(([name]) => name !== '?'));
  const anonymous = bindings.filter(([name]) => name === '?').map(([, value]) => value);
  statement.setReturnArrays(true);
  statement.setReadBigInts(true);
  return { statement, columns, bigints, ...pulled(statement.iterate(named, ...anonymous)) };
}

export function startStatement(database: SqliteDatabase, query: Query): Started {
  return 'pragma' in database ? startBetter(database, query) : startNode(database, query);
}
