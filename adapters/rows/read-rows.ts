import type { ColumnBatch } from '../../packages/table/index.js';
import type { ItemReader } from './item-reader.js';
import { openProducer } from './producer.js';

/** The longest that a row waits for its batch to fill. */
const HOLD_MS = 50;

/** Yields every batch but the last, which stays in the batcher. */
export function* readRows(rows: Iterable<unknown>, items: ItemReader, signal: AbortSignal): Generator<ColumnBatch> {
  const { batcher } = items;
  const timed = !Array.isArray(rows);
  let due = Date.now() + HOLD_MS;
  for (const record of rows) {
    items.add(record);
    while (batcher.full || (timed && Date.now() >= due)) {
      yield batcher.take();
      signal.throwIfAborted();
      items.resume();
      due = Date.now() + HOLD_MS;
    }
  }
}

/** The same for a producer that must be waited for. It is never asked for more than one row ahead. */
export async function* readAsyncRows(
  rows: AsyncIterable<unknown>,
  items: ItemReader,
  signal: AbortSignal,
): AsyncGenerator<ColumnBatch> {
  const { batcher } = items;
  const producer = openProducer(rows);
  let pending: Promise<IteratorResult<unknown>> | undefined;
  let ended = false;

  // One wait for a whole batch: racing each row against a timer and the signal would cost more than the row.
  async function fill(): Promise<void> {
    let filling = true;
    let timer: NodeJS.Timeout | undefined;
    let stop = (): void => {};
    const stopped = new Promise<void>((resolve) => {
      stop = () => {
        filling = false;
        resolve();
      };
    });
    async function pull(): Promise<void> {
      let due = Infinity;
      items.resume();
      while (!batcher.full && Date.now() < due) {
        if (!timer && batcher.length > 0) {
          timer = setTimeout(stop, HOLD_MS);
          due = Date.now() + HOLD_MS;
        }
        pending ??= producer.next();
        const result = await pending;
        if (!filling) return;
        pending = undefined;
        ended = result.done === true;
        if (ended) return;
        items.add(result.value);
      }
    }
    signal.addEventListener('abort', stop);
    try {
      await Promise.race([pull(), stopped]);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  }

  try {
    for (;;) {
      signal.throwIfAborted();
      await fill();
      signal.throwIfAborted();
      if (ended) return;
      yield batcher.take();
    }
  } finally {
    if (!ended) await producer.close();
  }
}
