import { randomUUID } from 'node:crypto';
import { RowcastError } from '../../../packages/core/index.js';
import type { Dialect, Lease, Reader } from '../../databases/shared/index.js';
import { pooledLease } from '../shared/index.js';
import type { KyselyBuilder } from './driver.js';

/** Each tells whether its connection is in a transaction. MySQL, unlike MariaDB, has no way to ask. */
const PROBES: Readonly<Record<Dialect, string>> = {
  postgres: 'select (now() <> statement_timestamp())::int as busy',
  mysql: 'select 1 /*M! * @@in_transaction */ as busy',
  sqlite: 'select 0 as busy',
  duckdb: 'select 0 as busy',
};

/** What the pools and connections of pg and mysql2 keep to themselves. */
interface Internals {
  pool?: Internals;
  _clients?: Internals[];
  _allConnections?: { toArray(): Internals[] };
  _activeQuery?: { text: string };
  activeQuery?: { text: string };
  _command?: { sql: string };
}

function connectionsOf(client: Internals): Internals[] | undefined {
  return client._clients ?? (client.pool ?? client)._allConnections?.toArray();
}

function runningSql(connection: Internals): string | undefined {
  return (
    connection._command?.sql ?? ('_activeQuery' in connection ? connection._activeQuery : connection.activeQuery)?.text
  );
}

interface Hold {
  /** The connection of `client` that Kysely chose, unless it chose none of those. */
  connection?: object;
  busy: boolean;
  release(): void;
}

/**
 * Kysely hides its connections, but keeps hold of one until its plugins have seen the result. So it is made to run a
 * marked statement, the pool is searched for the connection that sends it, and a plugin then takes its time.
 */
function hold(query: KyselyBuilder, client: Internals, dialect: Dialect): Promise<Hold> {
  const sql = `${PROBES[dialect]} /* rowcast ${randomUUID()} */`;
  let connection: object | undefined = dialect === 'sqlite' ? client : undefined;
  const search = (): void => {
    connection ??= connectionsOf(client)?.find((candidate) => runningSql(candidate) === sql);
  };
  return new Promise((resolve, reject) => {
    const probe = query.withPlugin({
      transformQuery: ({ node }) => node,
      transformResult: ({ result }) =>
        new Promise((finish) => {
          const busy = Number(Object.values(result.rows[0] ?? {})[0]) === 1;
          resolve({ connection, busy, release: () => finish(result) });
        }),
    });
    const compiled = probe.compile();
    probe.compile = () => ({
      ...compiled,
      parameters: [],
      get sql() {
        queueMicrotask(search);
        return sql;
      },
    });
    probe.execute().catch(reject);
  });
}

/** The connection that Kysely would run the query on, so that its transaction and its connection hooks hold. */
export async function leaseKysely(query: KyselyBuilder, client: object, database: Reader): Promise<Lease<object>> {
  const { dialect } = database;
  if (dialect !== 'sqlite' && !connectionsOf(client)) return database.lease(client);
  const { connection, busy, release } = await hold(query, client, dialect);
  if (connection) return pooledLease(connection, release);
  release();
  if (!busy) return database.lease(client);
  throw new RowcastError(
    'INVALID_SOURCE',
    "client is not the pool that the Kysely query runs on, so the export could miss the query's transaction. Give the pool of Kysely's dialect, or give query.compile() to run the SQL elsewhere.",
  );
}
