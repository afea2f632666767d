import type { StyleId } from '../style/index.js';

/** A record's first byte is its kind, which is below this. */
export const KIND_COUNT = 0x40;
/** A length of this or more is written as this byte, and then as a 32-bit integer. */
export const LONG_LENGTH = 255;

/**
 * The cell that a kind of record becomes. After the kind, `digits` and `text` have a length and that many bytes, and a
 * `date` has its serial and its milliseconds as 32-bit integers with the lowest byte first. The others have nothing.
 */
export interface RecordForm {
  cell: 'digits' | 'text' | 'date' | 'true' | 'false' | 'none';
  style: StyleId;
}

/** A table's rows as the look-ahead spooled them, for a format that can write the usual cells straight from there. */
export interface TableRecords {
  /** The sheet's column of the table's first. */
  readonly left: number;
  /** By the table's column, where its next record is in the block. Whoever writes a record moves this past it. 0 leaves the cell to `writeCell`. */
  readonly positions: Int32Array;
  /** The bytes that hold the present row. */
  block(): Buffer;
  /** It is the same for all of a column's records of that kind. Those without a form are left to `writeCell`. */
  formOf(index: number, kind: number): RecordForm | undefined;
  /** Writes a column's next record through the `SheetWriter`'s usual methods. Any record may take this way. */
  writeCell(index: number): void;
}
