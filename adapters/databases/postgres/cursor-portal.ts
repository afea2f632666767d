import { EventEmitter } from 'node:events';
import { loadPackage } from '../../../packages/core/index.js';
import { BATCH_BYTES } from '../../../packages/table/index.js';
import type { PgConnection, PgField, TextRow } from './driver.js';
import type { OpenPortal } from './portal.js';
import type { Message } from './wire.js';

/** The slice of a QueryStream's `pg-cursor` that is used. */
interface Cursor extends EventEmitter {
  submit(connection: object): void;
  read(rows: number, callback: () => void): void;
  close(callback: () => void): void;
  handleRowDescription(message: Message): void;
  handleDataRow(message: Message): void;
  handlePortalSuspended(): void;
}

type QueryStreamClass = new (text: string, values: unknown[], config: object) => { cursor: Cursor };

const RAW_TEXT = { rowMode: 'array', types: { getTypeParser: () => (text: string) => text } };

/** A few short rows say little about the next, so a read asks for at most this many times the rows of the last. */
const GROWTH = 4;

/** The connection as the cursor sees it. Its Sync would end the transaction that holds our settings. */
function withoutSync(connection: PgConnection): object {
  const methods = (['parse', 'bind', 'describe', 'execute', 'flush', 'close'] as const).map((name) => [
    name,
    connection[name].bind(connection),
  ]);
  return Object.assign(new EventEmitter(), Object.fromEntries(methods), { sync() {} });
}

/** The portable path: `pg` parses the rows, and the server sends only as many as were asked for. */
export async function loadCursorPortal(): Promise<OpenPortal> {
  const loaded = await loadPackage('pg-query-stream', () => import('pg-query-stream'));
  const QueryStream = loaded.default as unknown as QueryStreamClass;
  return (wire, sql, values) => {
    let cursor: Cursor;
    let opened = false;
    let count = 1;
    let total = 0;
    return {
      async bind() {
        ({ cursor } = new QueryStream(sql, values, RAW_TEXT));
        opened = true;
        const submit = (): void => cursor.submit(withoutSync(wire.connection));
        const description = await wire.request(['rowDescription', 'noData'], submit);
        if (description.fields) cursor.handleRowDescription(description);
        return description.fields as PgField[] | undefined;
      },
      async read(queue, limit = Infinity) {
        let bytes = 0;
        cursor.removeAllListeners('row').on('row', (row: TextRow) => {
          for (const value of row) bytes += value === null ? 0 : Buffer.byteLength(value);
          queue.page.setValues(row);
          queue.endRow();
          // The cursor keeps each row until the read is over.
          row.length = 0;
        });
        let delivered: Promise<void> | undefined;
        const send = (): void => {
          delivered = new Promise((resolve) => cursor.read(count, () => resolve()));
        };
        const end = await wire.request(['portalSuspended', 'commandComplete'], send, (fields) =>
          cursor.handleDataRow({ fields }),
        );
        if (end.name === 'commandComplete') return false;
        cursor.handlePortalSuspended();
        await delivered;
        total += count;
        const fitting = Math.floor((count * BATCH_BYTES) / Math.max(bytes, 1));
        count = Math.max(1, Math.min(fitting, count * GROWTH, queue.page.capacity, limit - total));
        return total < limit;
      },
      close() {
        if (opened) cursor.close(() => {});
      },
    };
  };
}
