import type { PgField } from '../postgres/index.js';

export type TextRow = (string | null)[];

/** A row as the server spelled it. */
export type CursorRow = (string | Buffer | null)[];

/** One query on a PostgreSQL driver that hands out rows through a cursor. Its methods are called in this order. */
export interface Cursor {
  /** The fields of the result. A statement without any has changed nothing. */
  describe(): Promise<PgField[]>;
  /** Set if `describe` could not tell which tables the fields come from, so that their comments are unknown. */
  untraced?: boolean;
  /** Runs SQL of our own, which no hook of the application sees. */
  aside(text: string): Promise<TextRow[]>;
  /** Hands the rows to `take` until it answers false. `size` tells how many to fetch next. */
  fetch(size: () => number, take: (rows: CursorRow[]) => Promise<boolean>): Promise<void>;
  /** The application's value for the text of the field at this position. */
  parse(text: string, position: number): unknown;
  /** Stops whichever statement is under way. */
  cancel?(): void;
  close?(): Promise<void>;
  /** Whether an error is the connection's and not the query's. */
  isLost(error: unknown): boolean;
}
