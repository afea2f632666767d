import { describeValue, isPromise, isRecord, RowcastError } from '../packages/core/index.js';
import { isTableSource, type TableSource } from '../packages/table/index.js';
import { duckdbResultSource } from './databases/duckdb/index.js';
import { type ClientQuery, clientSource, databaseOf, isClientQuery } from './databases/index.js';
import { clientStreamSource, submittedStreamSource } from './databases/postgres/index.js';
import { postgresJsSource } from './databases/postgres-js/index.js';
import { frameSource } from './frames/index.js';
import { type ModelQuery, type OrmQuery, ormSource } from './orms/index.js';
import { isKnexQuery, type KnexQuery, knexSource } from './orms/knex/index.js';
import { knexStreamSource } from './orms/knex-stream/index.js';
import { isDriverStream, isRows, type Rows, rowsSource } from './rows/index.js';
import type { SourceOptions } from './source-options.js';

export { SOURCE_OPTION_CHECKS, type SourceOptions } from './source-options.js';

/** Anything that holds a table. ORMs and DataFrame libraries are known by their shape, so any object may be one. */
export type ExportData = TableSource | KnexQuery | ClientQuery | OrmQuery | ModelQuery | Rows | object;

function noTable(data: unknown): RowcastError {
  let remedy = 'Give a query, a DataFrame, an object of column arrays, or an iterable of rows.';
  if (isPromise(data)) remedy = 'Await it first.';
  else if (databaseOf(data)) remedy = "It is a database's client. Give { client, sql }.";
  else if (typeof data === 'function') remedy = 'Call it, and give the query or the rows that it returns.';
  else if (typeof data === 'string') remedy = 'Give SQL as { client, sql } or as knex.raw(sql).';
  else if (isRecord(data) && isDriverStream(data))
    remedy = 'It is a stream of the mysql package. Give the query through knex, or as { client, sql } with mysql2.';
  else if (isRecord(data) && 'sql' in data) remedy = 'SQL needs its database: { client, sql }.';
  // Text may be a URL with a password.
  const what = isPromise(data) ? 'a promise' : typeof data === 'string' ? 'a string' : describeValue(data);
  return new RowcastError('INVALID_SOURCE', `The data is ${what}, which rowcast cannot read as a table. ${remedy}`);
}

/** Each gives the source of data that is its own. They are asked in this order, since many things can be iterated. */
const ADAPTERS: readonly ((data: object, options: SourceOptions) => TableSource | undefined)[] = [
  (data, options) => {
    const source = frameSource(data, options);
    return source && { ...source, converts: true, indexed: true };
  },
  (data) => (isTableSource(data) ? data : undefined),
  clientStreamSource,
  submittedStreamSource,
  (data, options) => knexStreamSource(data, () => toSource(data, options)),
  (data) => (isKnexQuery(data) ? knexSource(data) : undefined),
  (data) => (isClientQuery(data) ? clientSource(data) : undefined),
  duckdbResultSource,
  postgresJsSource,
  ormSource,
  (data, options) => (isRows(data) ? { ...rowsSource(data, options), converts: true } : undefined),
];

/** Finds the adapter for any kind of data. Nothing is read until the source's batches are. */
export function toSource(data: unknown, options: SourceOptions = {}): TableSource {
  if ((typeof data !== 'object' && typeof data !== 'function') || data === null) throw noTable(data);
  for (const adapter of ADAPTERS) {
    const source = adapter(data, options);
    if (source) return source;
  }
  throw noTable(data);
}
