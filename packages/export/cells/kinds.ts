import { TYPE_CODES, VALUE_TYPES, type ValueType } from '../../table/index.js';

/*
 * The look-ahead parses each value once, and spools it as a record that the writing pass only has to dispatch on.
 * A block is a row count, a field count and each field's offset (0 when it is all NULL), as 32-bit integers, and then
 * each field's records, one for each row. A record is a kind byte, and then:
 *
 *   NULL, booleans            nothing
 *   text, errors, numbers     the length in one byte, or LONG_LENGTH and four more; then the UTF-8
 *   dates, times, durations   the day's serial or the whole days, and the milliseconds, as 32-bit integers
 *   STYLED                    the 32-bit index of the cell's own style; then the cell's record
 *
 * A kind is a type code with flags.
 */

const TYPE_MASK = 0x0f;
/** By type: text with a line break, true, a time with a fraction, or a number that must be spelled anew. */
export const VARIANT = 0x10;
/** A number with more digits than Excel keeps, where that makes it text. */
export const LONG = 0x20;
export const STYLED = 0x3e;
export const NULL = 0x3f;

export function typeOfKind(kind: number): ValueType {
  return VALUE_TYPES[kind & TYPE_MASK];
}

export function kindOf(type: ValueType, variant = false): number {
  return TYPE_CODES[type] | (variant ? VARIANT : 0);
}

export const TIME_TYPES: ReadonlySet<string> = new Set(['date', 'timestamp', 'timestamptz', 'time', 'duration']);
