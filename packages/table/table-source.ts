import type { RowcastError, WarningCode } from '../core/index.js';
import type { Style } from '../sheet/style/index.js';
import type { Column } from './column.js';

/** A link has a `target` outside the workbook, a `location` inside one, or both. */
export interface CellLink {
  /** A URL, already percent-encoded, or a path. */
  target?: string;
  /** What follows the `#`, such as `'My data'!A1`. */
  location?: string;
  tip?: string;
}

/**
 * One column's values in a batch. Value `i` is `bytes` from `starts[i]` up to `ends[i]`, spelled as `ValueType`
 * describes. The vectors of a batch may share one `bytes`, so that a driver's rows need no copy. `VectorBuilder`
 * makes vectors from JavaScript values.
 */
export interface Vector {
  bytes: Buffer;
  /** Doubles as the null mask: a negative start is NULL. */
  starts: Int32Array;
  ends: Int32Array;
  /** Each value's own type, where some value's is not the column's. A `mixed` column always has these. */
  types?: Uint8Array;
  /** Styles of single cells. The source must say that it is `styled`. */
  styles?: readonly (Style | undefined)[];
  /** Where single cells lead. The source must say that it is `styled`. */
  links?: readonly (CellLink | undefined)[];
  /** The source's own JavaScript values, for `map` to see. */
  values?: ArrayLike<unknown>;
  /** The positions of values that held broken text, now U+FFFD. */
  repaired?: readonly number[];
}

/** Some rows, by column. A batch is good until the next is asked for, so a source may reuse its buffers. */
export interface ColumnBatch {
  /** The same in every batch, except that a source which `discovers` may add columns at the end. */
  columns: readonly Column[];
  length: number;
  /** One for each column. Their arrays may be longer than `length`. */
  vectors: readonly Vector[];
  /** The source's own rows, for `map` to see. */
  records?: ArrayLike<unknown>;
  /** From a source that `discovers`: the indexes of the columns to show, in order. The others are all NULL so far. */
  order?: readonly number[];
  /** Set by a source that vouches for every value being valid UTF-8, which spares the check. */
  validText?: boolean;
}

export interface ReadContext {
  /** Fires when the export fails or is cancelled. Stop promptly, also on the server, and throw its `reason`. */
  signal: AbortSignal;
  /** Set when instants are to be shown in this zone, so that each `timestamptz` needs its offset. */
  timeZone?: string;
  /** Set when a callback will look at `Vector.values` and `ColumnBatch.records`. */
  wantsValues?: boolean;
  /** Set when `Column.comment` is wanted. */
  wantsComments?: boolean;
  /** Adds a warning to the report, or throws under `strict`. `row` counts the source's rows from zero. */
  warn?(
    code: WarningCode,
    message: string,
    details?: { column?: string; row?: number; count?: number; topic?: string },
  ): void;
  /** Fails the export at once. It is for a fault, such as a lost connection, that comes while no batch is being asked for. */
  fail?(error: RowcastError): void;
}

/** Anything that holds a table. Pass one wherever rowcast takes data. */
export interface TableSource {
  /** The default sheet name. */
  readonly name?: string;
  /** Whether later batches may have more columns than the first. */
  readonly discovers?: boolean;
  /** Whether the source has applied `select` itself. */
  readonly selected?: boolean;
  /** Whether vectors may carry `styles`. */
  readonly styled?: boolean;
  /** Whether the source has applied `converters` itself, to its `mixed` columns that have no `nativeType`. */
  readonly converts?: boolean;
  /** Whether the source has applied `index` and `indexLabel`. */
  readonly indexed?: boolean;
  /**
   * Yields at least one batch, empty if need be, since a batch carries the columns. Write it as an async generator
   * that cleans up in `finally`. Keep a batch to about `BATCH_ROWS` rows and `BATCH_BYTES` bytes.
   */
  batches(context: ReadContext): AsyncIterable<ColumnBatch>;
}

export const BATCH_ROWS = 4096;
export const BATCH_BYTES = 512 * 1024;

/** Keeps the offsets of a very wide table as small as those of a narrow one. */
const BATCH_CELLS = 128 * 1024;

/** How many rows of this many columns make a batch. */
export function batchRows(width: number): number {
  return Math.max(1, Math.min(BATCH_ROWS, Math.floor(BATCH_CELLS / width)));
}

export function isTableSource(value: unknown): value is TableSource {
  const batches = (value as Partial<TableSource> | null | undefined)?.batches;
  return typeof batches === 'function';
}
