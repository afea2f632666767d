import type { ColumnOptions, ComputedColumn } from '../../export/index.js';
import { parseRange, renameSheetInFeatures, renameSheetInFormula } from '../../sheet/index.js';
import type { SheetState } from '../state/index.js';

function renameInData({ data }: SheetState, from: string, to: string): void {
  const withRules = <Column extends ColumnOptions | ComputedColumn>(column: Column): Column => {
    if (!column.conditionalFormat) return column;
    const format = { range: parseRange('A1'), rules: [column.conditionalFormat].flat() };
    renameSheetInFeatures({ conditionalFormats: [format] }, from, to);
    return { ...column, conditionalFormat: format.rules };
  };
  for (const { options } of data) {
    options.computed &&= options.computed.map((column) => ({
      ...withRules(column),
      formula: renameSheetInFormula(column.formula, from, to),
    }));
    options.columns &&= Object.fromEntries(
      Object.entries(options.columns).map(([name, column]) => [name, column && withRules(column)]),
    );
  }
}

/** Gives a sheet a new name, and points everything that refers to it there. */
export function renameSheet(renamed: SheetState, to: string): void {
  const { book, name: from } = renamed;
  const change = (text: string): string => renameSheetInFormula(text, from, to);
  for (const entry of book.names) entry.formula = change(entry.formula);
  for (const sheet of book.sheets) {
    sheet.cells.changeFormulas(change);
    for (const link of sheet.links.values()) if (!link.target) link.location &&= change(link.location);
    for (const column of sheet.tables.flatMap((table) => table.columns)) column.formula &&= change(column.formula);
    renameSheetInFeatures(sheet.features, from, to);
    renameInData(sheet, from, to);
  }
  renamed.name = to;
}
