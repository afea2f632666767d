import { type ColumnValues, columnOf } from '../columns/index.js';
import { type FramePart, type FrameParts, hasMethods } from '../shared/index.js';

interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  column(name: string): ColumnValues;
  isFiltered(): boolean;
  isOrdered(): boolean;
  indices(): ArrayLike<number>;
}

/** Arquero filters and sorts without touching its columns, and `indices` says which rows count. */
function partOf(table: ArqueroTable): FramePart {
  const rows = table.isFiltered() || table.isOrdered() ? table.indices() : undefined;
  return {
    length: table.numRows(),
    columns: table.columnNames().map((name) => columnOf(name, table.column(name), rows)),
  };
}

export function arqueroParts(data: object): FrameParts | undefined {
  return hasMethods(data, 'columnNames', 'isFiltered', 'indices') ? () => [partOf(data as ArqueroTable)] : undefined;
}
