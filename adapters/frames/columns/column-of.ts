import { arrowColumn, isArrowColumn, typedArrayColumn } from '../arrow/index.js';
import type { FrameColumn } from '../shared/index.js';

/** An array, a typed array or an Arrow column. */
export interface ColumnValues {
  length: number;
  at(row: number): unknown;
}

export function isColumnValues(value: unknown): value is ColumnValues {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value) || isArrowColumn(value);
}

/** `rows` gives each row's place in `values`. A row past their end is blank. */
export function columnOf(name: string, values: ColumnValues, rows?: ArrayLike<number>): FrameColumn {
  const arrow = ArrayBuffer.isView(values) ? typedArrayColumn(values) : values;
  if (!isArrowColumn(arrow)) return { name, valueAt: (row) => values.at(rows ? rows[row] : row) };
  const column = arrowColumn(name, arrow);
  return {
    ...column,
    encoder() {
      const encode = column.encoder();
      return (row, out) => {
        const index = rows ? rows[row] : row;
        if (index < arrow.length) encode(index, out);
        else out.null();
      };
    },
  };
}
