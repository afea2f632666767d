import { describeValue, RowcastError } from '../../core/index.js';

/** One end of a reference, from zero. A whole column has no row, and a whole row no column. */
export interface ReferenceEnd {
  row: number | undefined;
  column: number | undefined;
  absoluteRow: boolean;
  absoluteColumn: boolean;
}

export interface ReferenceToken {
  kind: 'reference';
  text: string;
  /** One for a cell, two for a range. */
  ends: readonly ReferenceEnd[];
  /** Whether an R1C1 offset left the sheet and came in at the other side. */
  wrapped?: boolean;
}

/** What comes before a reference or a name, `!` included. */
export interface SheetToken {
  kind: 'sheet';
  text: string;
  /** One name, or the two ends of a span of sheets. Empty when they are in another workbook. */
  sheets: readonly string[];
}

export type TableArea = '#All' | '#Data' | '#Headers' | '#Totals' | '#This Row';

/** A structured reference, such as `Sales[[#Totals],[Q1]:[Q4]]` or `[@Price]`. */
export interface TableToken {
  kind: 'table';
  text: string;
  table: string | undefined;
  areas: readonly TableArea[];
  /** None for all columns, one, or the two ends of a span. Without escapes. */
  columns: readonly string[];
}

/** A `function` is the name alone; its parenthesis is the next `symbol`. */
export interface PlainToken {
  kind: 'space' | 'string' | 'number' | 'boolean' | 'error' | 'function' | 'name' | 'symbol';
  text: string;
}

/** The texts of a formula's tokens, joined, are the formula. */
export type FormulaToken = ReferenceToken | SheetToken | TableToken | PlainToken;

export function invalidFormula(formula: string, fault: string): RowcastError {
  return new RowcastError('INVALID_FORMULA', `The formula ${describeValue(formula)} ${fault}.`);
}

/** Runs a sticky pattern at `start`. */
export function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}
