import { messageOf, RowcastError } from '../../../packages/core/index.js';
import { type Column, scalarOf, type Vector, VectorBuilder } from '../../../packages/table/index.js';
import { type Converter, convertValue, ValueColumn } from '../../rows/index.js';
import type { Encoder, FrameColumn, LooseColumn, TypedColumn } from './frame.js';

/** Makes the vectors of one column, from part after part. */
export interface ColumnFiller {
  readonly column: Column;
  /** Moves on to the same column in the next part, which starts at `firstRow` of the frame. */
  use(column: FrameColumn, firstRow: number): void;
  /** Adds the part's rows from `start` up to `end`, and returns the bytes that they took. */
  add(start: number, end: number): number;
  finish(): Vector;
}

function typedFiller({ encoder: _, ...column }: TypedColumn): ColumnFiller {
  const builder = new VectorBuilder(column.type);
  let encode: Encoder;
  return {
    column,
    use(next) {
      try {
        encode = (next as TypedColumn).encoder();
      } catch (cause) {
        const message = `Column "${column.name}" cannot be read: ${messageOf(cause)}`;
        throw new RowcastError('INVALID_SOURCE', message, { column: column.name, cause });
      }
    },
    add(start, end) {
      const before = builder.byteLength;
      for (let row = start; row < end; row++) encode(row, builder);
      return builder.byteLength - before;
    },
    finish: () => builder.finish(),
  };
}

/** In a frame NaN is a missing value, and so is an invalid date, pandas' NaT. */
function isMissing(value: unknown): boolean {
  const scalar = typeof value === 'object' && value !== null ? scalarOf(value) : undefined;
  return Number.isNaN(scalar?.type === 'instant' ? scalar.epochMs : value);
}

function looseFiller({ name }: LooseColumn, converters: readonly Converter[], wantsValues: boolean): ColumnFiller {
  const values = new ValueColumn(name, wantsValues ? (value) => value : undefined);
  let source: LooseColumn;
  let offset = 0;
  let length = 0;
  return {
    column: values.column,
    use(next, firstRow) {
      source = next as LooseColumn;
      offset = firstRow;
    },
    add(start, end) {
      let bytes = 0;
      for (let row = start; row < end; row++, length++) {
        const value = source.valueAt(row);
        const conversion =
          converters.length > 0 ? convertValue(converters, value, { row: offset + row, column: name }) : undefined;
        if (conversion === null) continue;
        const shown = conversion ? conversion.value : value;
        bytes += values.put(length, offset + row, isMissing(shown) ? null : shown, conversion?.style);
      }
      return bytes;
    },
    finish() {
      const vector = values.finish(length);
      length = 0;
      return vector;
    },
  };
}

export function columnFiller(
  column: FrameColumn,
  converters: readonly Converter[],
  wantsValues: boolean,
): ColumnFiller {
  return 'encoder' in column ? typedFiller(column) : looseFiller(column, converters, wantsValues);
}
