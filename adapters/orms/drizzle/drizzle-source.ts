import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { TableSource } from '../../../packages/table/index.js';
import { databaseOf } from '../../databases/index.js';
import type { PgClient } from '../../databases/postgres/index.js';
import type { Dialect, Reader } from '../../databases/shared/index.js';
import { build, decoderHook, readStatement, type Statement, unsupportedDriver } from '../shared/index.js';
import { type DrizzleQuery, selectedFields, tableName } from './selection.js';

/** The types that Drizzle has pg leave as text: dates, timestamps and intervals, their arrays, and `numeric[]`. */
const TEXT_TYPES = [1082, 1114, 1184, 1186, 1182, 1115, 1185, 1187, 1231];

export function isDrizzleQuery(query: unknown): query is DrizzleQuery {
  return isRecord(query) && typeof query.toSQL === 'function' && typeof query.getSQL === 'function';
}

/** Gives custom types the values that Drizzle would give them. */
function driverOptions(dialect: Dialect, connection: object): Statement['options'] {
  if (dialect === 'mysql') return { dateStrings: true };
  const getTypeParser = (oid: number): unknown =>
    TEXT_TYPES.includes(oid) ? String : (connection as PgClient).getTypeParser(oid, 'text');
  // For pg, PGlite and postgres.js in turn.
  const parsers = Object.fromEntries(TEXT_TYPES.map((oid) => [oid, String]));
  return dialect === 'postgres' ? { types: { getTypeParser }, parsers, rowMode: 'array' } : undefined;
}

function compile(query: DrizzleQuery): { sql: string; params: unknown[] } {
  const { sql, params } = query.toSQL();
  const isPlaceholder = (param: unknown): boolean =>
    isRecord(param) && (typeof param.getSQL === 'function' || isPlaceholder(param.encoder && param.value));
  if (!params.some(isPlaceholder)) return { sql, params };
  throw new RowcastError(
    'INVALID_SOURCE',
    'The Drizzle query has a placeholder without a value. Write the value into the query instead.',
  );
}

/** `given` is for a query without a database, or on another driver. A transaction's connection wins over it. */
export function drizzleSource(query: DrizzleQuery, given?: unknown): TableSource {
  const own = query.session?.client;
  const inTransaction = databaseOf(own) && ['release', 'rollback'].some((key) => key in Object(own));
  const client = (inTransaction ? own : (given ?? own)) as object;
  const database = databaseOf(client);
  if (!database) throw unsupportedDriver('Drizzle', 'Give { client, query }, with a client of such a driver.');
  const [fields, { sql, params }] = build('Drizzle', () => [selectedFields(query), compile(query)] as const);
  const decoders = new Map(fields.flatMap(({ name, decode }) => (decode ? [[name, decode]] : [])));
  // Drizzle takes a date without a zone to be in UTC.
  const hook = decoderHook(decoders, () => 0);

  async function open(database: Reader): Promise<Statement> {
    query.session?.logger?.logQuery(sql, params);
    const lease = await database.lease(client);
    return {
      ...lease,
      sql,
      params,
      hook,
      castsItself: true,
      options: hook || database.dialect === 'postgres' ? driverOptions(database.dialect, lease.connection) : undefined,
      describe: (column, position) => fields[position] && { ...column, name: fields[position].name },
    };
  }
  return { name: tableName(query), batches: (context) => readStatement(database, () => open(database), context) };
}
