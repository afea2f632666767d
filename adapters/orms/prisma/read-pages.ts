import { randomInt } from 'node:crypto';
import { RowcastError, toRowcastError, unlessAborted } from '../../../packages/core/index.js';
import { acquire, connectionLost, queryFailed, within } from '../../databases/shared/index.js';
import type { Row } from '../../hooks/index.js';
import { extendAll, type Owner } from './client-of.js';
import { type Args, type Model, propertyOf } from './driver.js';
import type { Pager } from './pager.js';
import { openSnapshot, type Snapshot } from './snapshot.js';

/** How long a stopped export waits for its transaction to end. Prisma cannot cancel a page that is under way. */
const GRACE_MS = 1000;

interface Call {
  args: Args;
  query(args: Args): { requestTransaction(transaction?: object): PromiseLike<Row[]> };
  __internalParams: { transaction?: object };
}

function translate(error: unknown): RowcastError {
  const { name = '', code = '', cause, message = '' } = Object(error);
  const lost = /^(P10(01|02|17)|57P|ECONN)/.test(cause?.code ?? code) || /connection (error|terminated)/i.test(message);
  if (lost) return connectionLost(error);
  if (/^(Prisma|DriverAdapter)/.test(name)) return queryFailed(error);
  return toRowcastError(error, 'CALLBACK_FAILED', 'A Prisma extension failed');
}

/** The pages of one `findMany`, as the application's extensions give them. `size` tells how many rows to ask for. */
export async function* readPages(
  owner: Owner,
  options: Args,
  pager: Pager,
  size: () => number,
  signal: AbortSignal,
): AsyncGenerator<Row[]> {
  const property = propertyOf(pager.table.name);
  // Each call goes down with a `skip` of its own. That tells it from an extension's own queries, and keeps an extension
  // that caches by arguments from taking one page for the whole result.
  let mark = 0;
  let reached = false;
  const findMany = ({ args, query, __internalParams: { transaction } }: Call): PromiseLike<Row[]> => {
    // An extension may have moved the query to a transaction of its own, in which it sets a tenant.
    const send = (page: Args): PromiseLike<Row[]> => query(page).requestTransaction(transaction);
    if (args.skip !== mark) return send(args);
    reached = true;
    return pager.next({ ...args, skip: options.skip }, size(), send);
  };
  // The last extension runs nearest to the database.
  const paged = extendAll(owner.client, { query: { [property]: { findMany } } });
  const snapshot = (await acquire({ sql: '', acquire: () => openSnapshot(owner, property) }, signal)) as Snapshot;
  const release = (): void => snapshot.release(false);
  signal.addEventListener('abort', release);
  try {
    const inside: Model = Reflect.get(paged._createItxClient(snapshot.connection), property);
    while (!pager.done) {
      signal.throwIfAborted();
      mark = randomInt(2 ** 30, 2 ** 31);
      reached = false;
      const page = Promise.resolve(inside.findMany({ ...options, skip: mark }));
      const rows = await unlessAborted(page, signal, () => signal.reason);
      if (!reached || !Array.isArray(rows)) {
        const message = `An extension replaces ${property}.findMany or changes its skip, so it cannot be read in pages. Give the result of findMany to exportRows.`;
        throw new RowcastError('UNSUPPORTED', message);
      }
      if (pager.done) release();
      yield rows;
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : translate(error);
  } finally {
    signal.removeEventListener('abort', release);
    release();
    if (snapshot.ended) await within(GRACE_MS, snapshot.ended);
  }
}
