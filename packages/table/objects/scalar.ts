import type { ValueType } from '../column.js';

export interface Instant {
  type: 'instant';
  /** NaN for an invalid date. */
  epochMs: number;
  /** What lies beyond the whole milliseconds. */
  nanoseconds?: number;
  /** Of the zone that the value was given. The process's own zone is none, so that every machine writes the same file. */
  offsetMs?: number;
}

/** The one value that an object stands for. `text` is spelled as its type asks, where the type can hold it. */
export type Scalar =
  | Instant
  | { type: 'binary'; bytes: Uint8Array }
  | { type: Exclude<ValueType, 'binary' | 'boolean' | 'timestamptz' | 'money' | 'error'>; text: string };
