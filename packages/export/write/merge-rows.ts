import { RowcastError } from '../../core/index.js';
import { type RowLayout, type SheetWriter, toAddress } from '../../sheet/index.js';
import type { TableCursor } from './table-cursor.js';

/** A cursor over a sheet's own cells, which are merged row by row with its tables. */
export interface LooseCells {
  /** While it is false, `load` is awaited between rows. */
  readonly ready: boolean;
  load(): Promise<void>;
  /** The next row with cells or a layout, or Infinity at the end. */
  readonly row: number;
  readonly layout: RowLayout | undefined;
  /** The next cell in that row, or Infinity if it has no more. */
  readonly column: number;
  /** Writes the row's cells left of a column. Infinity ends the row, and moves on to the next. */
  write(out: SheetWriter, before: number): void;
}

export interface RowMerge {
  sheet: string;
  rowLimit: number;
  tables: readonly TableCursor[];
  cells: LooseCells | undefined;
  /** Runs after each flush. */
  onFlush(): Promise<void>;
}

/** Writes a sheet's rows from the top, each from the left, out of its tables and its own cells. */
export async function mergeRows(out: SheetWriter, merge: RowMerge): Promise<void> {
  const { sheet, cells, rowLimit } = merge;
  const tables = merge.tables.toSorted((a, b) => a.left - b.left);
  for (;;) {
    while (cells && !cells.ready) await cells.load();
    let row = cells ? cells.row : Infinity;
    for (let i = 0; i < tables.length; i++) {
      while (!tables[i].ready) await tables[i].load();
      if (tables[i].row < row) row = tables[i].row;
    }
    if (row === Infinity) return;
    if (row >= rowLimit) {
      const message = `Row ${row + 1} is past this format's ${rowLimit} rows. Save as XLSX, or use another sheet.`;
      throw new RowcastError('LIMIT_EXCEEDED', message, { sheet, row });
    }

    const loose = cells?.row === row ? cells : undefined;
    out.startRow(row, loose?.layout);
    for (let i = 0; i < tables.length; i++) {
      const table = tables[i];
      if (table.row !== row) continue;
      if (loose) {
        loose.write(out, table.left);
        if (loose.column <= table.right) {
          const message = `The data placed on "${sheet}" grows over the cell ${toAddress(row, loose.column)}. Move one of them.`;
          throw new RowcastError('OVERLAP', message, { sheet, row });
        }
      }
      table.write(out);
    }
    loose?.write(out, Infinity);
    out.endRow();
    if (out.full) {
      await out.flush();
      await merge.onFlush();
    }
  }
}
