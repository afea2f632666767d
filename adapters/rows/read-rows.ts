import type { ColumnBatch } from '../../packages/table/index.js';
import { openProducer } from './producer.js';
import type { RowBatcher } from './row-batcher.js';

/** The longest that a row waits for its batch to fill. */
const HOLD_MS = 50;

/** Yields every batch but the last, which stays in the batcher. */
export function* readRows(rows: Iterable<unknown>, batcher: RowBatcher, signal: AbortSignal): Generator<ColumnBatch> {
  const timed = !Array.isArray(rows);
  let due = Date.now() + HOLD_MS;
  for (const record of rows) {
    batcher.add(record);
    if (!batcher.full && !(timed && Date.now() >= due)) continue;
    yield batcher.take();
    signal.throwIfAborted();
    due = Date.now() + HOLD_MS;
  }
}

/** The same for a producer that must be waited for. It is never asked for more than one row ahead. */
export async function* readAsyncRows(
  rows: AsyncIterable<unknown>,
  batcher: RowBatcher,
  signal: AbortSignal,
): AsyncGenerator<ColumnBatch> {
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
      while (!batcher.full && Date.now() < due) {
        pending ??= producer.next();
        const result = await pending;
        if (!filling) return;
        pending = undefined;
        ended = result.done === true;
        if (ended) return;
        batcher.add(result.value);
        if (timer) continue;
        timer = setTimeout(stop, HOLD_MS);
        due = Date.now() + HOLD_MS;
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
