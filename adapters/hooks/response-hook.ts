import type { Column } from '../../packages/table/index.js';

export type Row = Record<string, unknown>;

/** Under this key, a row that a hook made anew may hold the row that it was made from. */
export const ORIGIN = Symbol('origin');

/** What the application does to a query's rows, for some rows at a time. */
export interface ResponseHook {
  /** `isUntouched` tells whether rows are just those that the query gave. */
  run(rows: Row[], isUntouched: (rows: Row[]) => boolean): Promise<Row[]>;
  /** How far ahead of UTC the driver takes a zoneless date to be, when it makes a `Date` of it. */
  offsetAt(date: Date): number;
  /** The columns of a result without rows. Without this, the hook is asked for them with a sample row. */
  emptyColumns?(columns: readonly Column[]): readonly Column[];
  /** Whether a query, which may be the hook's own, is waiting for the connection that the rows come from. */
  isWaiting?(): boolean;
}
