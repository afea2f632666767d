import { DAY_MS, type ErrorValue, MAX_SIGNIFICANT_DIGITS } from '../../core/index.js';
import type { CellRange, PackedValues, RichRun, RowLayout, StyleId } from '../../sheet/index.js';

/** `cut` marks a value that was finer than a millisecond. */
export type StoredTime =
  | { kind: 'date' | 'timestamp'; serial: number; milliseconds: number; cut?: boolean }
  | { kind: 'time' | 'duration'; milliseconds: number; cut?: boolean };

/** What a formula can give. Numbers are finite. */
export type StoredScalar = number | string | boolean | StoredTime | { kind: 'error'; error: ErrorValue };

export interface StoredFormula {
  kind: 'formula';
  text: string;
  result?: StoredScalar;
  array?: CellRange;
  /** One from an opened file that no other file can hold, as it needs another workbook or cannot be parsed. */
  foreign?: boolean;
}

/** A number with more digits than Excel keeps. */
export interface StoredDigits {
  kind: 'digits';
  text: string;
  /** Whether even the part before the point is too long. */
  longWhole: boolean;
}

/**
 * A checked value, as plain data that survives a structured clone. What a format makes of long numbers, long text and
 * `unfit` values, such as NaN, is decided at each save.
 */
export type StoredValue =
  | StoredScalar
  | StoredFormula
  | StoredDigits
  | { kind: 'rich'; runs: readonly RichRun[] }
  | { kind: 'unfit'; text: string };

export interface PackedRow extends PackedValues {
  /** Whether some text reads as a number, which Excel is then told not to flag. */
  numericText: boolean;
}

/** Both arrays go by column and may have holes. A style without a value is a blank cell. */
export interface StoredRow {
  index: number;
  values: (StoredValue | undefined)[];
  styles: (StyleId | undefined)[] | undefined;
  layout: RowLayout | undefined;
  /** With these, `values` is empty. Only `CellStore.packedBatches` gives such rows. */
  packed: PackedRow | undefined;
}

export function emptyRow(index: number): StoredRow {
  return { index, values: [], styles: undefined, layout: undefined, packed: undefined };
}

export function setRowStyle(row: StoredRow, column: number, style: StyleId | undefined): void {
  row.styles ??= [];
  row.styles[column] = style;
}

/** The column after a row's last cell. */
export function rowEnd({ values, styles }: StoredRow): number {
  return styles === undefined ? values.length : Math.max(values.length, styles.length);
}

export function isFormula(value: StoredValue | undefined): value is StoredFormula {
  return typeof value === 'object' && value.kind === 'formula';
}

/** What a cell shows: for a formula, its stored result. */
export function shownValue(value: StoredValue | undefined): Exclude<StoredValue, StoredFormula> | undefined {
  return isFormula(value) ? value.result : value;
}

export function isTime(value: StoredValue | undefined): value is StoredTime {
  return typeof value === 'object' && 'milliseconds' in value;
}

export function timeSerial(time: StoredTime): number {
  return ('serial' in time ? time.serial : 0) + time.milliseconds / DAY_MS;
}

export function readsAsNumber(text: string): boolean {
  const first = text === '' ? 0 : text.charCodeAt(0);
  // A sign, a point or a digit.
  return first >= 43 && first <= 57 && !Number.isNaN(Number(text));
}

/** The characters of plain or rich text. */
export function textOf(value: StoredValue | undefined): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'object' && value.kind === 'rich' ? value.runs.map((run) => run.text).join('') : undefined;
}

/** A long number is rounded if only its fraction is too long, or on request. Otherwise it stays, to be shown as text. */
export function settleNumber(value: StoredValue | undefined, longNumbers: string | undefined): StoredValue | undefined {
  if (typeof value !== 'object' || value.kind !== 'digits') return value;
  return value.longWhole && longNumbers !== 'number'
    ? value
    : Number(Number(value.text).toPrecision(MAX_SIGNIFICANT_DIGITS));
}
