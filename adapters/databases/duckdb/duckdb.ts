import type { TableSource } from '../../../packages/table/index.js';
import type { DatabaseAdapter, Lease, SqlQuery } from '../shared/index.js';
import type { DuckdbConnection, DuckdbInstance, DuckdbReader, DuckdbResult } from './driver.js';

const isConnection = (client: object): client is DuckdbConnection =>
  'extractStatements' in client && 'interrupt' in client;
/** An instance has little else to be known by than its class's static methods. */
const isInstance = (client: object): boolean => 'connect' in client && 'fromCache' in Object(client.constructor);

/** A connection has one open result at a time, so exports take turns. This holds the end of the last one's. */
const turns = new WeakMap<object, Promise<void>>();

async function lease(client: object): Promise<Lease<object>> {
  if (!isConnection(client)) {
    const connection = await (client as DuckdbInstance).connect();
    return { connection, release: () => connection.closeSync() };
  }
  const previous = turns.get(client);
  let release = (): void => {};
  turns.set(
    client,
    new Promise((resolve) => {
      release = resolve;
    }),
  );
  await previous;
  return { connection: client, release };
}

export const duckdb: DatabaseAdapter = {
  dialect: 'duckdb',
  knexDrivers: [],
  owns: (client) => isConnection(client) || isInstance(client),
  lease,
  async *read(query: SqlQuery<DuckdbConnection>, context) {
    yield* (await import('./read-duckdb.js')).readDuckdb(query, context);
  },
};

function isResult(data: object): data is DuckdbResult | DuckdbReader {
  return 'deduplicatedColumnNames' in data && ('fetchChunk' in data || 'readUntil' in data);
}

/** The source of what `stream`, `run` or `runAndRead` gives, or `undefined` for any other data. */
export function duckdbResultSource(data: object): TableSource | undefined {
  if (!isResult(data)) return undefined;
  return {
    async *batches(context) {
      yield* (await import('./read-result.js')).readResult(data, context);
    },
  };
}
