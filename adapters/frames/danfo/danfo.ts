import type { FramePart, FrameParts } from '../shared/index.js';

/** A `DataFrame` or a `Series`. */
interface DanfoFrame {
  $isSeries: boolean;
  columns: readonly unknown[] | string;
  index: readonly unknown[];
  values: readonly unknown[];
}

/** danfo stores rows, and its `dtypes` are guesses: it calls '007' an int32. So each value speaks for itself. */
function partOf({ $isSeries, columns, index, values }: DanfoFrame): FramePart {
  const names = typeof columns === 'string' ? [columns] : columns;
  const flat = $isSeries || !Array.isArray(values[0]);
  return {
    length: values.length,
    index,
    columns: names.map((name, position) => ({
      name: String(name),
      valueAt: flat ? (row) => values[row] : (row) => (values[row] as unknown[])[position],
    })),
  };
}

export function danfoParts(data: object): FrameParts | undefined {
  return typeof (data as DanfoFrame).$isSeries === 'boolean' ? () => [partOf(data as DanfoFrame)] : undefined;
}
