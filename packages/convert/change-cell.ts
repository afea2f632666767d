import { clockSerial, isDate, RowcastError } from '../core/index.js';
import {
  type CellDetail,
  type CellFormat,
  cellFormat,
  columnLetters,
  DecodedCell,
  datedFormat,
  mergeStyles,
  normalizeFormula,
  numberCell,
  type Style,
} from '../sheet/index.js';
import type { CellChange } from './changes.js';

const merged = new WeakMap<CellFormat, Map<string, CellFormat>>();

function restyled(format: CellFormat, style: Style | undefined): CellFormat {
  if (!style) return format;
  const known = merged.get(format) ?? new Map<string, CellFormat>();
  const key = JSON.stringify(style);
  const result = known.get(key) ?? cellFormat(mergeStyles(format.style, style));
  merged.set(format, known.set(key, result));
  return result;
}

export function changeCell(cell: DecodedCell, { value, formula, style }: CellChange, sheet: string): DecodedCell {
  const { row, column } = cell;
  const format = restyled(cell.format, style);
  let detail: CellDetail | undefined = value === undefined ? cell.detail : undefined;
  if (formula !== undefined)
    detail = { formula: normalizeFormula(formula), uncalculated: value === undefined || value === null };
  if (value === null) return new DecodedCell(row, column, detail ? 'text' : 'blank', '', format, detail);
  if (isDate(value)) {
    const serial = clockSerial(value.getTime());
    if (!Number.isNaN(serial))
      return new DecodedCell(row, column, 'date', serial, datedFormat(format, 'date', serial), detail);
    const message = `The date for ${cell.address}, ${value.toJSON()}, is outside the years 1900 to 9999. Give it as text.`;
    throw new RowcastError('INVALID_VALUE', message, { sheet, row, column: columnLetters(column) });
  }
  const stored = value ?? cell.stored;
  if (typeof stored === 'number') return numberCell(row, column, stored, format, 0, detail);
  const type = value === undefined ? cell.type : typeof value === 'string' ? 'text' : 'boolean';
  return new DecodedCell(row, column, type, stored, format, detail);
}
