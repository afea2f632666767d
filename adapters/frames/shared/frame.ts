import type { Column, VectorBuilder } from '../../../packages/table/index.js';

/** Adds one row's value to a builder of the column's type. */
export type Encoder = (row: number, out: VectorBuilder) => void;

/** A column with a declared type. Its encoder is made only if the column is exported. */
export interface TypedColumn extends Column {
  encoder(): Encoder;
}

/** A column of JavaScript values, each of which brings its type. */
export interface LooseColumn {
  name: string;
  valueAt(row: number): unknown;
}

export type FrameColumn = TypedColumn | LooseColumn;

/** A frame, or a run of its rows. Every part of a frame has the same columns, and there is at least one part. */
export interface FramePart {
  length: number;
  columns: readonly FrameColumn[];
  /** The labels of the rows, where the library has such a thing. */
  index?: ArrayLike<unknown>;
}

export type FrameParts = (signal: AbortSignal) => Iterable<FramePart> | AsyncIterable<FramePart>;

export function hasMethods(value: object, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Record<string, unknown>)[name] === 'function');
}
