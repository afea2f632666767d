export const PACKED_EMPTY = 0;
/** A finite number follows, in eight bytes with the lowest first. */
export const PACKED_NUMBER = 1;
/** A length in two bytes follows, and then that much valid UTF-8. */
export const PACKED_TEXT = 2;
export const PACKED_FALSE = 3;
export const PACKED_TRUE = 4;

/** A row's plain values from column A, as a tag and a payload for each. `view` spans the same memory as `bytes`. */
export interface PackedValues {
  bytes: Buffer;
  view: DataView;
  start: number;
  end: number;
  /** How many values there are, empty ones included. */
  count: number;
}
