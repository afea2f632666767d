import type { CellRange } from '../../sheet/index.js';
import { setRowStyle } from '../cells/index.js';
import { type CellStyler, hiddenValueError } from '../sheet/index.js';
import type { SheetState } from '../state/index.js';
import type { Overlay } from './overlays.js';

/** Excel draws a merge's borders cell by cell, so all its cells need the style of the first. */
export function mergeOverlay(sheet: SheetState, range: CellRange, styler: CellStyler): Overlay {
  const { top, left, bottom, right } = range;
  let style = 0;
  return {
    top,
    bottom,
    paint(row) {
      if (row.index === top) style = styler.styleOf(row, left);
      for (let column = row.index === top ? left + 1 : left; column <= right; column++) {
        if (row.values[column] !== undefined) throw hiddenValueError(sheet, range, row.index, column);
        if (style !== 0) setRowStyle(row, column, sheet.book.styles.merge(row.styles?.[column], style));
      }
      if (row.index === top && style !== 0) setRowStyle(row, left, style);
    },
  };
}
