import { RowcastError } from '../../../../packages/core/index.js';
import type { Column, ReadContext } from '../../../../packages/table/index.js';
import type { Sqlite3Row, SqliteValue } from '../driver.js';
import { around } from '../sql-text.js';

/** What to run for a query, and how to read the driver's row objects. */
export interface RowShape {
  sql: string;
  columns(first: Sqlite3Row | undefined): Column[];
  values(row: Sqlite3Row): SqliteValue[];
}

/**
 * The driver rounds integers to doubles, and keeps one column of each name. So the columns are numbered, and integers
 * travel as marked text.
 */
export function exactShape(sql: string, columns: Column[]): RowShape {
  const keys = columns.map((_, at) => `c${at}`);
  const marked = keys.map(
    (key) =>
      `case typeof(${key}) when 'integer' then 'i' || ${key} when 'text' then 't' || ${key} else ${key} end as ${key}`,
  );
  return {
    sql: around(sql, keys, (result) => `select ${marked.join()} from ${result}`),
    columns: () => columns,
    values: (row) =>
      keys.map((key) => {
        const value = row[key];
        if (typeof value !== 'string') return value;
        return value[0] === 'i' ? BigInt(value.slice(1)) : value.slice(1);
      }),
  };
}

/** The rows as the driver gives them, with a report of what that has cost. `width` is the statement's count of columns. */
export function driverShape(sql: string, width: number, context: ReadContext): RowShape {
  let names: string[] = [];
  let rows = 0;
  return {
    sql,
    columns(first) {
      names = Object.keys(first ?? {});
      if (first && names.length < width) {
        const message = 'The sqlite3 package keeps only one of the columns that share a name. Give each an alias.';
        throw new RowcastError('UNSUPPORTED', message);
      }
      const message =
        'The sqlite3 package gives no column types for this statement, so each value has its own, and dates stay text or numbers. Give those columns a type in the columns option, or use better-sqlite3.';
      context.warn?.('VALUE_GUESSED', message);
      return names.map((name) => ({ name, type: 'mixed' }));
    },
    values(row) {
      const at = rows++;
      return names.map((column) => {
        const value = row[column];
        if (typeof value === 'number' && Math.abs(value) >= 2 ** 53 && Math.abs(value) <= 2 ** 63) {
          const message = `The sqlite3 package rounds integers beyond 2^53, so the last digits in the column "${column}" may be wrong. Cast it to text in the SQL, or use better-sqlite3.`;
          context.warn?.('NUMBER_ROUNDED', message, { column, row: at });
        }
        return value;
      });
    },
  };
}
