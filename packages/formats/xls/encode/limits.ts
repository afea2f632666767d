import { MAX_COLUMNS, MAX_ROWS, RowcastError } from '../../../core/index.js';
import { type CellRange, toAddress } from '../../../sheet/index.js';

export const XLS_ROWS = 65_536;
export const XLS_COLUMNS = 256;

export function beyondSheet(sheet: string, row: number, column: number): RowcastError {
  return new RowcastError(
    'LIMIT_EXCEEDED',
    `${toAddress(row, column)} of the sheet ${JSON.stringify(sheet)} is beyond XLS, which ends at row ${XLS_ROWS} and ` +
      `column IV (${XLS_COLUMNS} columns). Write XLSX instead, or fewer ${row >= XLS_ROWS ? 'rows' : 'columns'}.`,
    { sheet, row },
  );
}

/** A range that runs to the edge of an XLSX sheet runs to the edge of an XLS sheet. Any other must fit. */
export function fitRange(sheet: string, range: CellRange): CellRange {
  const bottom = range.bottom === MAX_ROWS - 1 ? Math.max(range.top, XLS_ROWS - 1) : range.bottom;
  const right = range.right === MAX_COLUMNS - 1 ? Math.max(range.left, XLS_COLUMNS - 1) : range.right;
  if (bottom >= XLS_ROWS || right >= XLS_COLUMNS) throw beyondSheet(sheet, bottom, right);
  return { ...range, bottom, right };
}
