import type { Place, Warnings } from '../../../core/index.js';
import { type CellRange, columnLetters, rangeContains, type SheetModel } from '../../../sheet/index.js';

/** Reports that the format cannot hold `what`. */
export type ReportLoss = (topic: string, what: string, details?: Place & { count?: number }) => void;

export function lossReporter(warnings: Warnings, format: string): ReportLoss {
  return (topic, what, details = {}) => {
    const where = details.sheet === undefined ? '' : ` (sheet ${JSON.stringify(details.sheet)})`;
    warnings.add('FEATURE_DROPPED', `${format} cannot hold ${what}${where}. XLSX can.`, { ...details, topic });
  };
}

/** Where a cell is, with its column's name if it is in a table. */
export function cellPlace(sheet: SheetModel, row: number, column: number): Place {
  const table = sheet.tables.find(({ range }) => rangeContains(range, row, column));
  return { sheet: sheet.name, row, column: table?.columns[column - table.range.left]?.name ?? columnLetters(column) };
}

/** The sheet's own filter, then those of its tables. Only the first can be written. */
export function sheetFilters(sheet: SheetModel): CellRange[] {
  const ofTables = sheet.tables
    .filter((table) => table.filter && table.headerRow)
    .map(({ range, totalsRow }) => ({ ...range, bottom: range.bottom - Number(totalsRow) }));
  return sheet.filter ? [sheet.filter, ...ofTables] : ofTables;
}

/** Reports what neither format holds. */
export function reportSheetLosses(sheet: SheetModel, report: ReportLoss): void {
  const losses: [topic: string, what: string, count?: number][] = [
    ['table style', 'table styles', sheet.tables.filter((table) => table.style !== undefined).length],
    ['filter', 'more than one filter on a sheet', sheetFilters(sheet).length - 1],
    ['conditional format', 'conditional formats', sheet.conditionalFormats?.length],
    ['validation', 'drop-downs and validation', sheet.validations?.length],
    ['image', 'images', sheet.images?.length],
    ['chart', 'charts', sheet.charts?.length],
  ];
  for (const [topic, what, count = 0] of losses) if (count > 0) report(topic, what, { sheet: sheet.name, count });
}
