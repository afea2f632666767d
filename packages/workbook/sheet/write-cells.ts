import { describeValue, MAX_TEXT_LENGTH, RowcastError } from '../../core/index.js';
import {
  type CellRange,
  checkPosition,
  columnLetters,
  formatRange,
  quoteSheetName,
  type StyleId,
  toAddress,
} from '../../sheet/index.js';
import {
  isFormula,
  isTime,
  type PreparedCell,
  prepareValue,
  type StoredRow,
  type StoredValue,
  setRowStyle,
  shownValue,
  storeNumber,
} from '../cells/index.js';
import { type Area, cellKey, type SheetState } from '../state/index.js';

const MAX_LINKS = 65_530;
const SKIP = Symbol('skip');

/** Plain values stand for themselves, which spares them an object each. `undefined` leaves a cell's value as it is. */
type Change = number | string | boolean | PreparedCell | undefined | typeof SKIP;

/** Says which cell an error is about. */
export function inCell(error: unknown, sheet: string, row: number, column: number): unknown {
  if (!(error instanceof RowcastError)) return error;
  const message = `${quoteSheetName(sheet)}!${toAddress(row, column)}: ${error.message}`;
  return new RowcastError(error.code, message, { sheet, row, column: columnLetters(column), cause: error.cause });
}

/** Excel allows an array formula in a merge or a table only if it has a single cell. */
function arrayArea(value: StoredValue | undefined): Area | undefined {
  const range = isFormula(value) ? value.array : undefined;
  return range && (range.bottom > range.top || range.right > range.left) ? { kind: 'array formula', range } : undefined;
}

/** Values in an array formula's range stand for its results, but formulas have no place there. */
function checkNoFormulas(sheet: SheetState, range: CellRange): void {
  const bottom = sheet.hasFormulas ? Math.min(range.bottom, sheet.bounds?.bottom ?? -1) : -1;
  for (let row = range.top; row <= bottom; row++) {
    const left = row === range.top ? range.left + 1 : range.left;
    const offset =
      sheet.cells
        .row(row)
        ?.values.slice(left, range.right + 1)
        .findIndex(isFormula) ?? -1;
    if (offset < 0) continue;
    const message = `The array formula at ${formatRange(range)} would cover the formula in ${toAddress(row, left + offset)}. Clear that cell.`;
    throw new RowcastError('OVERLAP', message);
  }
}

function checkFit(sheet: SheetState, row: number, column: number, { value, link }: PreparedCell): void {
  const area = sheet.areas.at(row, column);
  const isCorner = area?.range.top === row && area.range.left === column;
  if (
    area &&
    !isCorner &&
    (area.kind === 'merge' ? value !== undefined : area.kind === 'array formula' && isFormula(value))
  ) {
    const corner = toAddress(area.range.top, area.range.left);
    throw new RowcastError(
      'OVERLAP',
      `The cell is part of the ${area.kind} at ${formatRange(area.range)}. Write to ${corner}.`,
    );
  }
  const array = arrayArea(value);
  if (array) {
    sheet.areas.checkRoom(array, sheet.name, isCorner && area.kind === array.kind ? area : undefined);
    checkNoFormulas(sheet, array.range);
  }
  if (link && sheet.links.size >= MAX_LINKS && !sheet.links.has(cellKey(row, column))) {
    throw new RowcastError(
      'LIMIT_EXCEEDED',
      `A sheet holds at most ${MAX_LINKS} links. Use HYPERLINK formulas for more.`,
    );
  }
}

function prepare(sheet: SheetState, row: number, column: number, value: unknown): Change {
  if (value === undefined) return undefined;
  if (sheet.book.options.converters === undefined && sheet.areas.at(row, column)?.kind !== 'merge') {
    if (typeof value === 'string' && value.length <= MAX_TEXT_LENGTH) return value;
    if (typeof value === 'number' && storeNumber(value) === value) return value + 0;
  }
  try {
    const prepared = prepareValue(value, sheet.book, { row, column });
    if (prepared) checkFit(sheet, row, column, prepared);
    return prepared ?? SKIP;
  } catch (error) {
    throw inCell(error, sheet.name, row, column);
  }
}

/** Takes a cell's value away, with the link or the array formula that came with it. */
export function forgetValue(sheet: SheetState, row: StoredRow, column: number): void {
  const old = row.values[column];
  if (old === undefined) return;
  if (sheet.links.size > 0) sheet.links.delete(cellKey(row.index, column));
  if (arrayArea(old)) sheet.areas.remove(sheet.areas.at(row.index, column) as Area);
  row.values[column] = undefined;
}

function apply(sheet: SheetState, row: StoredRow, column: number, change: Change, style: StyleId | undefined): void {
  if (change === SKIP) return;
  if (style !== undefined) setRowStyle(row, column, style);
  if (change === undefined) return;
  if (column < row.values.length) forgetValue(sheet, row, column);
  if (typeof change !== 'object') {
    row.values[column] = change;
    return;
  }
  const array = arrayArea(change.value);
  // The formulas of one call cannot have seen each other yet.
  if (isFormula(change.value) && sheet.areas.all.size > 0) checkFit(sheet, row.index, column, change);
  if (array) sheet.areas.add(array);
  row.values[column] = change.value;
  if (change.style !== undefined) setRowStyle(row, column, sheet.book.styles.merge(style, change.style));
  if (change.link && change.value !== undefined) {
    sheet.links.set(cellKey(row.index, column), { row: row.index, column, ...change.link });
  }
  sheet.hasDates ||= isTime(shownValue(change.value));
  sheet.hasFormulas ||= isFormula(change.value);
}

function markWritten(sheet: SheetState, row: number, left: number, right: number): void {
  sheet.use(row, left, right);
  if (row >= sheet.nextRow) sheet.nextRow = row + 1;
}

function open(sheet: SheetState, row: number, left: number, right: number): StoredRow {
  markWritten(sheet, row, left, right);
  return sheet.cells.edit(row);
}

/** Runs a call that writes at this row and perhaps below it. One that is refused flushes nothing. */
export function writeFrom(sheet: SheetState, row: number, write: () => void): void {
  sheet.checkOpen();
  sheet.checkRowOpen(row);
  write();
  sheet.cells.reach(row);
}

export function writeCell(sheet: SheetState, row: number, column: number, value: unknown, style?: StyleId): void {
  const change = prepare(sheet, row, column, value);
  if (change !== undefined || style !== undefined)
    apply(sheet, open(sheet, row, column, column), column, change, style);
}

/** The items of an array or any other iterable but a string. */
export function itemsOf<Item>(items: Iterable<Item>, what: string): Iterable<Item> {
  if (typeof items === 'object' && items !== null && Symbol.iterator in items) return items;
  throw new RowcastError(
    'INVALID_VALUE',
    `${what} must be an array, not ${describeValue(items)}. For objects, queries and streams, use addData.`,
  );
}

/** The fast path, for a new row of plain values that no converter or merge has a say in. */
function fillRow(sheet: SheetState, row: number, values: readonly unknown[], style: StyleId | undefined): boolean {
  if (sheet.book.options.converters || sheet.areas.hasMergeIn(row)) return false;
  const stored = sheet.cells.fill(row, values);
  if (!stored) return false;
  if (style !== undefined) for (let column = 0; column < values.length; column++) setRowStyle(stored, column, style);
  markWritten(sheet, row, 0, values.length - 1);
  return true;
}

/** Writes all of the row, or nothing if a value is bad. */
export function writeRow(
  sheet: SheetState,
  row: number,
  left: number,
  given: Iterable<unknown>,
  style?: StyleId,
): void {
  const values = Array.isArray(given) ? given : [...itemsOf(given, 'A row')];
  const right = left + values.length - 1;
  checkPosition(row, Math.max(left, right));
  if (values.length === 0) return;
  if (left === 0 && fillRow(sheet, row, values, style)) return;
  const changes: Change[] = [];
  for (let i = 0; i < values.length; i++) changes.push(prepare(sheet, row, left + i, values[i]));
  const stored = open(sheet, row, left, right);
  for (let i = 0; i < changes.length; i++) apply(sheet, stored, left + i, changes[i], style);
}
