import { RowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { acquire, type Lease, type SqlQuery } from './query.js';
import type { RowPage } from './row-page.js';
import { RowQueue } from './row-queue.js';
import { within } from './waiting.js';

/** How long a stopped query may take to leave its connection clean, before the connection is given up. */
const GRACE_MS = 1000;

/** One query on a server, whose rows and errors go to a `RowQueue`. */
export interface RunningQuery {
  /** Settles, and never rejects, once the query is off the connection. It tells whether the connection is clean. */
  finished: Promise<boolean>;
  /** Stops the query on the server, if it still runs. Called once at most. */
  stop(): void;
  toBatch(page: RowPage): ColumnBatch;
}

const RUNS_ON = 'The query could not be cancelled in time, and may still be running on the server.';

/** A failed export has no report, so its error says it. */
export function reportRunsOn({ reason }: AbortSignal): void {
  if (!(reason instanceof RowcastError)) process.emitWarning(RUNS_ON, 'RowcastWarning');
  else if (!reason.message.endsWith(RUNS_ON)) {
    const { message } = reason;
    reason.message = `${message}${/[.?]$/.test(message) ? '' : '.'} ${RUNS_ON}`;
    reason.stack = reason.stack?.replace(message, () => reason.message);
  }
}

/**
 * The life of a query on a server. The connection goes back as soon as the last row has arrived, and the signal
 * stops the query even while nobody asks for the next batch.
 */
export async function* streamQuery<Connection>(
  query: SqlQuery<Connection>,
  context: ReadContext,
  start: (lease: Lease<Connection>, queue: RowQueue) => RunningQuery,
): AsyncGenerator<ColumnBatch> {
  const { signal } = context;
  const lease = await acquire(query, signal);
  const queue = new RowQueue(context.fail);
  let running: RunningQuery;
  try {
    signal.throwIfAborted();
    running = start(lease, queue);
  } catch (error) {
    lease.release(false);
    throw error;
  }

  let leased = true;
  const release = (clean = false): void => {
    if (leased) lease.release(!clean);
    leased = false;
  };
  running.finished.then(release);

  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> | undefined => {
    if (signal.aborted) queue.fail(signal.reason);
    else queue.close();
    if (leased && !stopped) {
      running.stop();
      stopped = within(GRACE_MS, running.finished).then((clean) => {
        if (clean === undefined) reportRunsOn(signal);
        release(clean);
      });
    }
    return stopped;
  };
  signal.addEventListener('abort', stop);
  try {
    for (let page = await queue.next(); page; page = await queue.next()) yield running.toBatch(page);
    await running.finished;
  } finally {
    signal.removeEventListener('abort', stop);
    await stop();
  }
}
