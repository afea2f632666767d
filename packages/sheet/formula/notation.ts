import { type CellPosition, quoteSheetName } from '../references.js';
import { printA1, printR1C1 } from './reference-syntax.js';
import { rewrite, tokenize, tokenizeAt } from './tokenize.js';
import type { ReferenceEnd } from './tokens.js';

/**
 * Replaces each reference with the one that `map` gives for its ends, or with `#REF!` where that is `undefined` or off
 * the sheet. `sheets` is absent for the formula's own sheet, and empty for another workbook. `caller` is the function
 * whose only argument it is.
 */
export function mapReferences(
  text: string,
  map: (
    ends: readonly ReferenceEnd[],
    sheets?: readonly string[],
    caller?: string,
  ) => readonly ReferenceEnd[] | undefined,
): string {
  const tokens = tokenize(text);
  if (!tokens.some((token) => token.kind === 'reference')) return text;
  return rewrite(tokens, (token, index) => {
    if (token.kind !== 'reference') return undefined;
    const before = tokens[index - 1];
    const sheets = before?.kind === 'sheet' ? before.sheets : undefined;
    const caller = tokens[index - (sheets ? 3 : 2)];
    const isAlone = caller?.kind === 'function' && tokens[index + 1]?.text === ')';
    const ends = map(token.ends, sheets, isAlone ? caller.text : undefined);
    return ends ? printA1(ends) : '#REF!';
  });
}

/** Moves relative references, as copying a cell does. One that leaves the sheet becomes `#REF!`. */
export function shiftFormula(text: string, rows: number, columns: number): string {
  if (rows === 0 && columns === 0) return text;
  return mapReferences(text, (ends) =>
    ends.map(({ row, column, absoluteRow, absoluteColumn }) => ({
      row: row === undefined || absoluteRow ? row : row + rows,
      column: column === undefined || absoluteColumn ? column : column + columns,
      absoluteRow,
      absoluteColumn,
    })),
  );
}

/** Whether a formula takes a range of the cells above it in its own column, as a total does. */
export function addsUpColumn(text: string, at: CellPosition): boolean {
  const isAbove = ({ row = Infinity, column }: ReferenceEnd): boolean => column === at.column && row < at.row;
  const tokens = tokenize(text);
  return tokens.some(
    (token, index) =>
      token.kind === 'reference' &&
      token.ends.length > 1 &&
      token.ends.every(isAbove) &&
      tokens[index - 1]?.kind !== 'sheet',
  );
}

/** `A1+$B$2` in the cell B1 gives `RC[-1]+R2C2`. */
export function toR1C1(text: string, at: CellPosition): string {
  return rewrite(tokenize(text), (token) => (token.kind === 'reference' ? printR1C1(token.ends, at) : undefined));
}

/** The inverse of `toR1C1`. As in Excel, an offset that leaves the sheet comes in at the other side. */
export function fromR1C1(text: string, at: CellPosition): string {
  return rewrite(tokenizeAt(text, at), (token) => (token.kind === 'reference' ? printA1(token.ends) : undefined));
}

/** Points references to the sheet `from`, in any case, at the sheet `to`. */
export function renameSheetInFormula(text: string, from: string, to: string): string {
  if (!text.includes('!')) return text;
  const isRenamed = (name: string): boolean => name.toLowerCase() === from.toLowerCase();
  return rewrite(tokenize(text), (token) => {
    if (token.kind !== 'sheet' || !token.sheets.some(isRenamed)) return undefined;
    const names = token.sheets.map((name) => (isRenamed(name) ? to : name));
    const span = names.join(':');
    return `${names.every((name) => quoteSheetName(name) === name) ? span : quoteSheetName(span)}!`;
  });
}

/** The sheets of its own workbook that a formula names. */
export function sheetsIn(text: string): string[] {
  return text.includes('!') ? tokenize(text).flatMap((token) => (token.kind === 'sheet' ? token.sheets : [])) : [];
}
