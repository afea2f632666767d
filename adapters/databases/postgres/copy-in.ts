import { unlessAborted } from '../../../packages/core/index.js';
import type { Session } from '../shared/index.js';
import type { PgClient, PgConnection } from './driver.js';

interface CopyConnection extends PgConnection {
  sendCopyFromChunk(chunk: Uint8Array): void;
  endCopyFrom(): void;
  sendCopyFail(message: string): void;
}

/** Runs `copy ... from stdin` as a custom query of `pg`, and gives the number of rows. */
export async function copyIn(session: Session, sql: string, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  const client = session.client as PgClient;
  const connection = client.connection as CopyConnection;
  const { signal } = session;
  let failure: unknown;
  let rows = 0;
  let wake = (): void => {};
  const onEvent = (): void => wake();
  /** Waits for the server's next answer, or for room in the socket. */
  const until = async (condition: () => boolean): Promise<void> => {
    while (!failure && !condition()) {
      await unlessAborted(new Promise<void>((resolve) => (wake = resolve)), signal, () => signal.reason);
    }
    if (failure) throw failure;
  };
  let state: 'sent' | 'copying' | 'done' = 'sent';
  const query = {
    // With a query_timeout, pg replaces this with a function that stops its timer.
    callback() {},
    submit: () => connection.query(sql),
    handleCopyInResponse() {
      query.callback();
      state = 'copying';
      if (signal.aborted) connection.sendCopyFail('The restore was cancelled.');
      wake();
    },
    handleCommandComplete({ text }: { text: string }) {
      rows = Number(text.split(' ')[1]);
    },
    handleReadyForQuery() {
      state = 'done';
      wake();
    },
    handleError(error: unknown) {
      query.callback();
      failure = error;
      wake();
    },
  };
  const isCopying = (): boolean => state === 'copying';
  connection.stream.on('drain', onEvent);
  try {
    client.query(query);
    await until(isCopying);
    for await (const chunk of chunks) {
      connection.sendCopyFromChunk(chunk);
      await until(() => !connection.stream.writableNeedDrain);
    }
    connection.endCopyFrom();
    await until(() => state === 'done');
    return rows;
  } catch (error) {
    if (!failure && isCopying()) connection.sendCopyFail('The restore stopped.');
    throw error;
  } finally {
    connection.stream.off('drain', onEvent);
  }
}
