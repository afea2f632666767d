import type { TableModel } from '../../../../sheet/index.js';
import type { OfficePackage } from '../../decode/index.js';
import { dataOf } from '../moves/index.js';
import { emptyRow, isFilled, type RawRow, SharedFormulas, SheetReader } from '../rows/index.js';

/** The rows of a table that show how new ones must look. */
export interface TableRows {
  first: RawRow;
  second?: RawRow;
  /** The last that holds more than its columns' own formulas. */
  last?: RawRow;
  /** By the table's column: how many of its cells have each style. */
  styles: Map<number, number>[];
}

export async function readTableRows(source: OfficePackage, part: string, table: TableModel): Promise<TableRows> {
  const data = dataOf(table);
  const found: TableRows = { first: emptyRow(data.top), styles: table.columns.map(() => new Map()) };
  const shared = new SharedFormulas();
  for await (const rows of new SheetReader(source.limits, part).read(source.utf8(part))) {
    for (const row of rows) {
      if (row.index > data.bottom) return found;
      shared.each(row, () => {});
      if (row.index < data.top) continue;
      if (row.index === data.top) found.first = row;
      if (row.index === data.top + 1) found.second = row;
      for (const [index, { formula }] of table.columns.entries()) {
        const cell = row.cells[data.left + index];
        if (isFilled(cell) && !(formula && cell?.formula)) found.last = row;
        const [uses, style] = [found.styles[index], cell?.style ?? 0];
        uses.set(style, (uses.get(style) ?? 0) + 1);
      }
    }
  }
  return found;
}
