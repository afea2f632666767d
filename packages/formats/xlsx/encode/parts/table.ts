import {
  formatRange,
  type IsTable,
  resolveStyle,
  type TableColumnModel,
  type TableModel,
  toStoredFormula,
} from '../../../../sheet/index.js';
import { element, NAMESPACES, startTag, whenFalse, whenTrue, xstring, xstringContent } from '../markup.js';
import type { OverlayStyles } from '../styles/index.js';

function columnXml(
  column: TableColumnModel,
  id: number,
  table: TableModel,
  styles: OverlayStyles,
  isTable: IsTable,
): string {
  const { name, formula, total, totalLabel, style } = column;
  const custom = total ? undefined : column.totalFormula;
  const formulaXml = (tag: string, text: string | undefined): string | undefined =>
    text && element(tag, {}, xstringContent(toStoredFormula(text, table.name, isTable)));
  const styled = style !== undefined && Object.keys(resolveStyle(style)).length > 0;
  return element(
    'tableColumn',
    {
      id,
      name: xstring(name),
      totalsRowFunction: custom ? 'custom' : total,
      totalsRowLabel: total || custom ? undefined : xstring(totalLabel),
      dataDxfId: styled ? styles.overlay(style) : undefined,
    },
    formulaXml('calculatedColumnFormula', formula),
    formulaXml('totalsRowFormula', custom),
  );
}

/** `id` is unique in the workbook. */
export function* tableXml(table: TableModel, id: number, styles: OverlayStyles, isTable: IsTable): Generator<string> {
  const { range, headerRow, totalsRow, columns } = table;
  const name = xstring(table.name);
  yield startTag('table', {
    xmlns: NAMESPACES.main,
    id,
    name,
    displayName: name,
    ref: formatRange(range),
    headerRowCount: whenFalse(headerRow),
    totalsRowCount: whenTrue(totalsRow),
    totalsRowShown: whenFalse(totalsRow),
  });
  if (table.filter && headerRow) {
    yield element('autoFilter', { ref: formatRange({ ...range, bottom: range.bottom - Number(totalsRow) }) });
  }
  yield `<tableColumns count="${columns.length}">`;
  for (const [index, column] of columns.entries()) yield columnXml(column, index + 1, table, styles, isTable);
  yield '</tableColumns>';
  yield element('tableStyleInfo', {
    name: table.style,
    showFirstColumn: table.firstColumn,
    showLastColumn: table.lastColumn,
    showRowStripes: table.bandedRows,
    showColumnStripes: table.bandedColumns,
  });
  yield '</table>';
}
