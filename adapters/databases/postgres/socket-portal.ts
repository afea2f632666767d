import type { PgField } from './driver.js';
import type { OpenPortal } from './portal.js';
import { tapRows } from './row-tap.js';

const PORTAL = { type: 'P', name: 'rowcast' } as const;
/** An Execute counts its rows in 32 bits, and takes 0 for all of them. */
const MOST_ROWS = 2 ** 31 - 1;

/** The fast path: the query runs to its end in one go, and its rows are taken off the socket. */
export const socketPortal: OpenPortal = (wire, text, values) => {
  const { connection } = wire;
  return {
    async bind() {
      const description = await wire.request(['rowDescription', 'noData'], () => {
        connection.parse({ text });
        connection.bind({ portal: PORTAL.name, values });
        connection.describe(PORTAL);
        connection.flush();
      });
      return description.fields as PgField[] | undefined;
    },
    async read(queue, limit = 0) {
      let untap: (() => void) | undefined;
      try {
        await wire.request(['commandComplete', 'portalSuspended'], () => {
          untap = tapRows(connection, queue);
          connection.execute({ portal: PORTAL.name, rows: limit > MOST_ROWS ? 0 : limit });
          connection.flush();
        });
      } finally {
        untap?.();
      }
      return false;
    },
    close: () => connection.close(PORTAL),
  };
};
