import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import {
  type CellRange,
  columnLetters,
  formatRange,
  parseRange,
  quoteSheetName,
  type SheetModel,
} from '../../../sheet/index.js';

/** A range of a sheet as a defined name spells it: `Data!$A$1:$C$9`, `Data!$A:$C` or `Data!$1:$2`. */
export function rangeFormula(sheet: string, range: CellRange): string {
  const prefix = `${quoteSheetName(sheet)}!`;
  if (range.left === 0 && range.right === MAX_COLUMNS - 1) return `${prefix}$${range.top + 1}:$${range.bottom + 1}`;
  if (range.top > 0 || range.bottom < MAX_ROWS - 1) return prefix + formatRange(range, true);
  return `${prefix}$${columnLetters(range.left)}:$${columnLetters(range.right)}`;
}

/** The built-in names that hold a sheet's print area and its repeated rows and columns. */
export function printNames({ name, settings }: SheetModel): { name: 'Print_Area' | 'Print_Titles'; formula: string }[] {
  const { area, repeatColumns, repeatRows } = settings.print ?? {};
  const spans = [repeatColumns, repeatRows].flatMap((span) =>
    span ? [span.includes(':') ? span : `${span}:${span}`] : [],
  );
  const formula = (ranges: string[]): string => ranges.map((range) => rangeFormula(name, parseRange(range))).join();
  return [
    ...(area ? [{ name: 'Print_Area' as const, formula: formula([area]) }] : []),
    ...(spans.length > 0 ? [{ name: 'Print_Titles' as const, formula: formula(spans) }] : []),
  ];
}

/** Page breaks in order, each once, and none before the first row or column. */
export function orderedBreaks(breaks: readonly number[] = []): number[] {
  return [...new Set(breaks)].filter((index) => index > 0).sort((a, b) => a - b);
}
