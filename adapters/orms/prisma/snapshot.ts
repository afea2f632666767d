import type { Lease } from '../../databases/shared/index.js';
import { type Owner, ownerOf } from './client-of.js';
import type { Client } from './driver.js';

/** The longest that a timer can wait. The export's own `timeout` and signal end it sooner. */
const FOREVER_MS = 2 ** 31 - 1;

/** The weakest level at which all pages see the same rows. */
const LEVELS: Readonly<Record<string, string>> = {
  postgresql: 'RepeatableRead',
  postgres: 'RepeatableRead',
  mysql: 'RepeatableRead',
  cockroachdb: 'Serializable',
  sqlite: 'Serializable',
  sqlserver: 'Serializable',
};

export interface Snapshot extends Lease<object> {
  /** Settles once the transaction has ended. Only one of our own has it. */
  ended?: Promise<unknown>;
}

/** The transaction that the client is in, or else a new one, which lasts until it is released. */
export async function openSnapshot({ client, transaction }: Owner, property: string): Promise<Snapshot> {
  if (transaction) return { connection: transaction, release() {} };
  const options = { isolationLevel: LEVELS[client._activeProvider], timeout: FOREVER_MS, maxWait: FOREVER_MS };
  return new Promise((resolve, reject) => {
    const hold = async (inside: Client): Promise<void> => {
      const connection = ownerOf(Reflect.get(inside, property)).transaction as object;
      await new Promise<void>((release) => resolve({ connection, release: () => release(), ended }));
    };
    const ended: Promise<unknown> = client._originalClient.$transaction(hold, options).catch(reject);
  });
}
