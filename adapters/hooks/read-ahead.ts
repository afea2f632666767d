import type { ColumnBatch } from '../../packages/table/index.js';

const PATIENCE_MS = 250;

/** What the connections of pg and mysql2 keep to themselves. */
interface Queues {
  _queryQueue?: { length: number };
  queryQueue?: { length: number };
  _commands?: { length: number };
}

export function hasQueuedQuery(connection: object = {}): boolean {
  const queues: Queues = connection;
  return Boolean((queues._commands ?? queues._queryQueue ?? queues.queryQueue)?.length);
}

/** Gives a batch buffers of its own, since its source may reuse them. */
function detach(batch: ColumnBatch): ColumnBatch {
  const copies = new Map(
    [...new Set(batch.vectors.map(({ bytes }) => bytes))].map((bytes) => [bytes, Buffer.from(bytes)]),
  );
  batch.vectors = batch.vectors.map((vector) => ({
    ...vector,
    bytes: copies.get(vector.bytes) as Buffer,
    starts: vector.starts.slice(0, batch.length),
    ends: vector.ends.slice(0, batch.length),
    types: vector.types?.slice(0, batch.length),
  }));
  batch.records &&= Array.from(batch.records);
  return batch;
}

function outlasts(work: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, true);
    const done = (): void => {
      clearTimeout(timer);
      resolve(false);
    };
    work.then(done, done);
  });
}

/**
 * Gives what `process` makes of each batch. A hook that queries may be waiting for the very connection that waits for
 * us to read on. Then, and only then, further batches are read into memory until the connection is free.
 */
export async function* processBatches<Result>(
  batches: AsyncIterable<ColumnBatch>,
  process: (batch: ColumnBatch) => Promise<Result>,
  isWaiting?: () => boolean,
): AsyncGenerator<Result> {
  const iterator = batches[Symbol.asyncIterator]();
  const ahead: ColumnBatch[] = [];
  let ended = false;
  const read = async (): Promise<ColumnBatch | undefined> => {
    const { done = false, value } = await iterator.next();
    ended = done;
    return done ? undefined : { ...value };
  };
  try {
    for (let batch = await read(); batch; batch = ahead.shift() ?? (await read())) {
      const work = process(batch);
      while (isWaiting && !ended && (await outlasts(work, PATIENCE_MS))) {
        if (isWaiting()) detach(batch);
        while (!ended && isWaiting()) {
          const next = await read();
          if (next) ahead.push(detach(next));
        }
      }
      yield await work;
    }
  } finally {
    await iterator.return?.();
  }
}
