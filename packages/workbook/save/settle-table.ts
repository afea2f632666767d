import { describeValue, MAX_HEADER_LENGTH, RowcastError, type Warnings } from '../../core/index.js';
import { columnLetters, displayText, NameSet, type TableModel } from '../../sheet/index.js';
import {
  emptyRow,
  isFormula,
  isTime,
  type StoredRow,
  shownValue,
  textOf,
  timeSerial,
  unpackRow,
} from '../cells/index.js';
import { CellStyler, checkTotalsRow } from '../sheet/index.js';
import type { PlacedTable, SheetState } from '../state/index.js';

async function findRow({ cells }: SheetState, index: number): Promise<StoredRow> {
  if (index >= cells.firstOpenRow) return cells.row(index) ?? emptyRow(index);
  for await (const rows of cells.packedBatches(index)) {
    for (const row of rows) if (row.index >= index) return row.index === index ? unpackRow(row) : emptyRow(index);
  }
  return emptyRow(index);
}

/** A header must be text, so any other value becomes the text that it shows. */
function headerText(sheet: SheetState, row: StoredRow, column: number, warnings: Warnings): string | undefined {
  const stored = row.values[column];
  const value = shownValue(stored);
  const place = { sheet: sheet.name, row: row.index, column: columnLetters(column) };
  if (isFormula(stored)) warnings.add('FEATURE_DROPPED', "A table's header cannot be a formula, so it is text.", place);
  if (value === undefined || textOf(value) !== undefined) return textOf(value) || undefined;
  const { numberFormat = 'General' } = sheet.book.styles.get(new CellStyler(sheet).styleOf(row, column));
  let text: string;
  if (typeof value !== 'object') text = displayText(value, numberFormat);
  else if (isTime(value)) text = displayText(timeSerial(value), numberFormat);
  else text = 'error' in value ? value.error : 'text' in value ? value.text : '';
  warnings.add('VALUE_AS_TEXT', `A table's header must be text, so ${describeValue(text)} was written as text.`, place);
  return text || undefined;
}

/** Completes a table from the cells of its header and totals rows. */
export async function settleTable(sheet: SheetState, table: PlacedTable, warnings: Warnings): Promise<TableModel> {
  const { range, headerRow, totalsRow, name: tableName } = table.model;
  const first = headerRow ? await findRow(sheet, range.top) : emptyRow(range.top);
  const last = totalsRow ? await findRow(sheet, range.bottom) : undefined;
  checkTotalsRow(sheet, table, last);
  const names = new NameSet();
  const columns = table.columns.map(({ header, style, formula, total, totalLabel }, index) => {
    const column = range.left + index;
    const wanted = header ?? headerText(sheet, first, column, warnings) ?? `Column${index + 1}`;
    const place = { sheet: sheet.name, row: range.top, column: columnLetters(column) };
    if (wanted.length > MAX_HEADER_LENGTH) {
      const message = `A header of the table ${tableName} has ${wanted.length} characters, and the most is ${MAX_HEADER_LENGTH}. Shorten it.`;
      throw new RowcastError('LIMIT_EXCEEDED', message, place);
    }
    const name = names.claim(wanted, MAX_HEADER_LENGTH);
    if (name !== wanted) {
      warnings.add(
        'COLUMN_RENAMED',
        `The table ${tableName} has ${describeValue(wanted)} twice, so one is now ${describeValue(name)}.`,
        place,
      );
    }
    const footer = last?.values[column];
    return {
      name,
      formula,
      total,
      totalLabel: totalLabel ?? textOf(footer),
      totalFormula: isFormula(footer) ? footer.text : undefined,
      style: style === undefined ? undefined : sheet.book.styles.get(style),
    };
  });
  return { ...table.model, columns };
}
