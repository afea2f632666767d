import type { PgField } from './driver.js';
import type { OpenPortal } from './portal.js';
import { tapRows } from './row-tap.js';

const PORTAL = { type: 'P', name: 'rowcast' } as const;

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
    async read(queue) {
      let untap: (() => void) | undefined;
      try {
        await wire.request(['commandComplete'], () => {
          untap = tapRows(connection, queue);
          connection.execute({ portal: PORTAL.name });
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
