import type { ValueType } from './column.js';
import type { CellLink } from './table-source.js';

/** What a value stands for in a table. */
export interface TableCell {
  value: unknown;
  /** Given when `value` is text that is spelled as this type asks. */
  type?: ValueType;
  link?: CellLink;
}

/** The method by which a `link()` or a `typed()` gives its `TableCell`. No parsed JSON can have it. */
export const TABLE_CELL: unique symbol = Symbol.for('rowcast.tableCell');

export function tableCellOf(value: object): TableCell | undefined {
  return (value as { [TABLE_CELL]?(): TableCell })[TABLE_CELL]?.();
}
