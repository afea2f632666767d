import {
  anything,
  aString,
  describeValue,
  isPromise,
  isRecord,
  RowcastError,
  satisfying,
  shape,
} from '../../packages/core/index.js';
import type { ReadContext, TableSource } from '../../packages/table/index.js';
import { databaseOf } from './databases.js';
import { isMariadbPackage, mariadbPackage, reportTypeCast } from './mysql/index.js';
import type { Lease } from './shared/index.js';

/** SQL for a database driver's own client. */
export interface ClientQuery {
  /** A pool, connection or database of pg, postgres.js, PGlite, mysql2, better-sqlite3, node:sqlite, sqlite3 or DuckDB. */
  client: object;
  sql: string;
  /** The values of the driver's placeholders: `$1` for PostgreSQL, `?` for the others. An object fills named ones. */
  params?: readonly unknown[] | Readonly<Record<string, unknown>>;
  /** The default sheet name. */
  name?: string;
}

const checkQuery = shape(
  {
    client: anything,
    sql: satisfying('SQL text', (sql) => typeof sql === 'string' && sql.trim() !== ''),
    params: satisfying('an array or an object', (params) => Array.isArray(params) || isRecord(params)),
    name: aString,
  },
  ['sql'],
);

/** Whether this is meant as a `ClientQuery`. `clientSource` tells what is wrong with it. */
export function isClientQuery(data: unknown): data is ClientQuery {
  return isRecord(data) && Object.hasOwn(data, 'client') && Object.hasOwn(data, 'sql') && !('toSQL' in data);
}

function unsupported(client: unknown): RowcastError {
  if (isRecord(client) && isMariadbPackage(client)) return mariadbPackage();
  const remedy =
    typeof client === 'function' && 'raw' in client
      ? 'With knex, pass knex.raw(sql, params) in place of the whole object.'
      : 'Give a client of pg, postgres.js 4, PGlite, mysql2, better-sqlite3, node:sqlite, sqlite3 or DuckDB.';
  const what = isPromise(client) ? 'a promise that was not awaited' : describeValue(client);
  // A string here is likely to be a URL, with its password.
  const message = `client is ${typeof client === 'string' ? 'a string' : what} that rowcast cannot query. ${remedy}`;
  return new RowcastError('UNSUPPORTED_DRIVER', message);
}

export function clientSource(query: ClientQuery): TableSource {
  checkQuery(query, 'data');
  const { client, sql, params, name } = query;
  const database = databaseOf(client);
  if (!database) throw unsupported(client);
  const acquire = async (context: ReadContext): Promise<Lease<object>> => {
    const lease = await database.lease(client);
    try {
      reportTypeCast((lease.connection as { config?: { typeCast?: unknown } }).config?.typeCast, context);
    } catch (error) {
      lease.release(false);
      throw error;
    }
    return lease;
  };
  return { name, batches: (context) => database.read({ sql, params, acquire: () => acquire(context) }, context) };
}
