import type { RowQueue } from '../shared/index.js';
import type { PgField } from './driver.js';
import type { Wire } from './wire.js';

/** The server's cursor on the query. Each of the two paths has its own, and neither sends a Sync. */
export interface Portal {
  /** Opens it without running the query, and gives its fields if it has a result set. */
  bind(): Promise<PgField[] | undefined>;
  /** Puts rows in the queue, and tells whether to read again. In all, the server is asked for at most `limit` rows. */
  read(queue: RowQueue, limit?: number): Promise<boolean>;
  close(): void;
}

export type OpenPortal = (wire: Wire, sql: string, values: unknown[]) => Portal;
