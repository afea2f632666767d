import { attempt, mapReferences, shiftFormula } from '../../../../sheet/index.js';
import { unescapeText } from '../../decode/index.js';
import type { XmlNode } from '../package/index.js';
import { isFilled, type RawFormula, type RawRow } from '../rows/index.js';
import type { TableRows } from './table-rows.js';

/** The formula that a column repeats, as it reads in one of the source's rows. */
export interface ColumnFormula extends RawFormula {
  row: number;
  /** Whether the first row keeps the cell that it has, as the start of a running balance must. */
  keepsFirst: boolean;
}

export const copiedTo = ({ text, row }: { text: string; row: number }, to: number): string =>
  attempt(() => shiftFormula(text, to - row, 0)) ?? text;

function readsRowAbove({ text, row }: { text: string; row: number }): boolean {
  let found = false;
  attempt(() =>
    mapReferences(text, (ends) => {
      found ||= ends.some((end) => !end.absoluteRow && end.row === row - 1);
      return ends;
    }),
  );
  return found;
}

/**
 * `declared` is the column's `calculatedColumnFormula`. Excel keeps there the first formula that was entered, so it
 * counts only if the rows after the first do not all say otherwise.
 */
export function columnFormula(
  { first, second, last }: TableRows,
  column: number,
  declared: XmlNode | undefined,
): ColumnFormula | undefined {
  const formulaIn = (row: RawRow | undefined): (RawFormula & { row: number })[] => {
    const formula = row?.cells[column]?.formula;
    return row && formula ? [{ ...formula, row: row.index }] : [];
  };
  const later = [second, last === first ? undefined : last].flatMap(formulaIn);
  const attributes = new Map(declared?.flag('array') ? [['t', 'array']] : []);
  const own = declared?.text ? { text: unescapeText(declared.text), attributes, row: first.index } : undefined;
  const isFollowed = own && (later.length === 0 || later.some(({ text, row }) => copiedTo(own, row) === text));
  const usual = isFollowed ? own : (later[0] ?? formulaIn(first)[0]);
  if (!usual) return undefined;
  const cell = first.cells[column];
  const keepsFirst = cell?.formula !== undefined || (readsRowAbove(usual) && (isFilled(cell) || later.length > 0));
  return { ...usual, keepsFirst };
}
