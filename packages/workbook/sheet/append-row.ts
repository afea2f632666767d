import { addsUpColumn, attempt, checkPosition, rangesOverlap } from '../../sheet/index.js';
import { type CellStyle, isFormula, setRowStyle } from '../cells/index.js';
import type { PlacedTable, SheetState } from '../state/index.js';
import { itemsOf, writeFrom, writeRow } from './write-cells.js';

/** Whether a row has a total of the table above it, and so is none of its data. */
function addsUp(sheet: SheetState, row: number, { model }: PlacedTable): boolean {
  const values = sheet.hasFormulas ? (sheet.cells.row(row)?.values ?? []) : [];
  const wholeColumn = new RegExp(`(?<![\\w.])${model.name.replace(/[.\\?]/g, '\\$&')}\\[(?!@|\\[?#This Row)`, 'i');
  return values.some(
    (value, column) =>
      isFormula(value) && (wholeColumn.test(value.text) || attempt(() => addsUpColumn(value.text, { row, column }))),
  );
}

/** A row right under a table becomes part of it, as it does in Excel. In an opened file it looks like the row above. */
function extend(sheet: SheetState, table: PlacedTable, row: number, values: readonly unknown[]): void {
  const { range, totalsRow } = table.model;
  const added = { ...range, top: row, bottom: row };
  if (!values.slice(range.left, range.right + 1).some((value) => value != null) || addsUp(sheet, row, table)) return;
  if (totalsRow || sheet.areas.overlapping(added).length > 0 || (sheet.filter && rangesOverlap(sheet.filter, added))) {
    table.leftOut = row;
    return;
  }
  const area = sheet.areas.at(range.top, range.left);
  if (area) sheet.areas.remove(area);
  table.model = { ...table.model, range: { ...range, bottom: row } };
  sheet.areas.add({ kind: 'table', range: table.model.range });
  if (table.columns[0].fileName === undefined) return;
  const [above, own] = [sheet.cells.row(row - 1), sheet.cells.edit(row)];
  for (let column = range.left; column <= range.right; column++) {
    const style = above?.styles?.[column];
    if (style !== undefined) setRowStyle(own, column, sheet.book.styles.merge(style, own.styles?.[column] ?? style));
  }
}

export function appendRow(sheet: SheetState, given: Iterable<unknown>, style: CellStyle | undefined): void {
  const row = sheet.nextRow;
  checkPosition(row, 0);
  writeFrom(sheet, row, () => {
    const values = Array.isArray(given) ? given : [...itemsOf(given, 'A row')];
    writeRow(sheet, row, 0, values, sheet.book.styles.idOf(style));
    for (const table of sheet.tables) if (table.model.range.bottom === row - 1) extend(sheet, table, row, values);
  });
  sheet.nextRow = row + 1;
}
