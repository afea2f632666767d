import { convertValue } from '../../../adapters/rows/index.js';
import { describeValue, isPromise, MAX_TEXT_LENGTH, RowcastError, type TimeZone } from '../../core/index.js';
import {
  type CellPosition,
  type CellRange,
  columnLetters,
  formatRange,
  normalizeFormula,
  type StyleId,
  toAddress,
} from '../../sheet/index.js';
import { scalarOf } from '../../table/index.js';
import { toRange } from '../addresses.js';
import type { WorkbookOptions } from '../options.js';
import { CellContent, type FormulaOptions } from './content.js';
import type { LinkTarget } from './link-target.js';
import { storeDigits, storeNumber, storeScalar, storeTyped } from './store-scalar.js';
import { isTime, type StoredFormula, type StoredScalar, type StoredValue, textOf } from './stored.js';
import type { StyleBook } from './style-book.js';

/** What a workbook decides about its cells' values. */
export interface ValueRules {
  readonly options: Pick<WorkbookOptions, 'converters' | 'longText' | 'timeZone'>;
  readonly zone: TimeZone;
  readonly styles: StyleBook;
}

/** What a cell is to hold. No `value` empties it. */
export interface PreparedCell {
  value: StoredValue | undefined;
  /** What a converter chose. */
  style?: StyleId;
  link?: LinkTarget & { tip?: string };
}

const namedZone = ({ options, zone }: ValueRules): TimeZone | undefined =>
  options.timeZone === undefined ? undefined : zone;

function storePlain(value: unknown, book: ValueRules): StoredValue | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return storeNumber(value);
  if (typeof value === 'bigint') return storeDigits(String(value));
  const scalar = typeof value === 'object' ? scalarOf(value) : undefined;
  if (scalar) return storeScalar(scalar, namedZone(book));
  const remedy = Array.isArray(value)
    ? 'Use writeRow, writeColumn or writeRows.'
    : 'Give a plain value, or one from formula(), link(), richText() or typed(), or add a converter for its class.';
  const what = isPromise(value) ? 'a promise' : describeValue(value);
  throw new RowcastError('INVALID_VALUE', `A cell cannot hold ${what}. ${remedy}`);
}

/** A value that can stand as the stored result of a formula or a total. */
export function storeResult(given: unknown, book: ValueRules, at: CellPosition): StoredScalar | undefined {
  const { value, link } = unwrap(given, book, at);
  if (typeof value === 'object' && value.kind === 'digits') return Number(value.text);
  const fits =
    typeof value === 'object' ? isTime(value) || value.kind === 'error' : `${value}`.length <= MAX_TEXT_LENGTH;
  if (fits && !link) return value as StoredScalar | undefined;
  throw new RowcastError(
    'INVALID_VALUE',
    `A stored result must be a finite number, text of at most ${MAX_TEXT_LENGTH} characters, a boolean, a date, a time ` +
      `or an error value, not ${describeValue(given)}.`,
  );
}

function arrayRange({ array }: FormulaOptions, { row, column }: CellPosition): CellRange | undefined {
  if (!array) return undefined;
  const range = toRange(array === true ? { row, column } : array);
  if (range.top === row && range.left === column) return range;
  const message = `An array formula over ${formatRange(range)} must be written to ${toAddress(range.top, range.left)}.`;
  throw new RowcastError('INVALID_ADDRESS', message);
}

function storeFormula(parts: FormulaOptions & { text: string }, book: ValueRules, at: CellPosition): StoredFormula {
  return {
    kind: 'formula',
    text: parts.notation === 'R1C1' ? normalizeFormula(parts.text, { notation: 'R1C1', at }) : parts.text,
    result: storeResult(parts.result, book, at),
    array: arrayRange(parts, at),
  };
}

function unwrap(value: unknown, book: ValueRules, at: CellPosition): PreparedCell {
  if (!(value instanceof CellContent)) return { value: storePlain(value, book) };
  const parts = CellContent.partsOf(value);
  switch (parts.kind) {
    case 'formula':
      return { value: storeFormula(parts, book, at) };
    case 'link':
      return { ...unwrap(parts.text, book, at), link: parts.link };
    case 'rich':
      return { value: parts.runs.some(({ font }) => font) ? parts : textOf(parts) };
    case 'typed':
      return {
        value: (parts.value ?? null) === null ? undefined : storeTyped(parts.value, parts.type, namedZone(book)),
      };
  }
}

function checkLength(value: StoredValue | undefined): void {
  const length = textOf(value)?.length ?? 0;
  if (length <= MAX_TEXT_LENGTH) return;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `A text has ${length} characters, and a cell holds ${MAX_TEXT_LENGTH}. Shorten it, or set longText to "overflow" or "truncate".`,
  );
}

/** Checks a value for a cell. Gives nothing where a converter skips it. */
export function prepareValue(given: unknown, book: ValueRules, at: CellPosition): PreparedCell | undefined {
  const { converters, longText } = book.options;
  const convertible = converters && given !== null && !(given instanceof CellContent);
  const conversion = convertible
    ? convertValue(converters, given, { row: at.row, column: columnLetters(at.column) })
    : undefined;
  if (conversion === null) return undefined;
  const prepared = unwrap(conversion ? conversion.value : given, book, at);
  if (conversion?.style) prepared.style = book.styles.idOf(conversion.style);
  if (longText === 'error') checkLength(prepared.value);
  return prepared;
}
