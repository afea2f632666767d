import {
  aBoolean,
  aNumber,
  anything,
  aString,
  type Check,
  type Checks,
  describeValue,
  isDate,
  isPromise,
  isRecord,
  messageOf,
  oneOf,
  type Place,
  RowcastError,
  satisfying,
  shape,
} from '../core/index.js';
import type { Cell, Row, RowObject, SheetInfo } from '../read/index.js';
import { checkStyle, type Style, VISIBILITIES, type Visibility } from '../sheet/index.js';

/** Says what becomes of something: `false` drops it, `true` or nothing keeps it, and an object changes it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a callback that returns nothing must fit
export type Filter<Subject, Change> = (subject: Subject) => boolean | Change | undefined | void;

export interface SheetChange {
  name?: string;
  visibility?: Visibility;
}

export interface ColumnSubject {
  sheet: SheetInfo;
  column: number;
  /** Its header, or else its letters. */
  header: string;
}

export interface ColumnChange {
  header?: string;
  /** In characters. */
  width?: number;
  hidden?: boolean;
  /** Laid over the style of its cells below the header. */
  style?: Style;
}

export interface RowSubject {
  sheet: SheetInfo;
  row: number;
  cells: Row;
  values: RowObject;
}

export interface RowChange {
  /** In points. */
  height?: number;
  hidden?: boolean;
  /** Laid over the style of its cells. */
  style?: Style;
}

export interface CellSubject {
  sheet: SheetInfo;
  cell: Cell;
  header: string;
}

export interface CellChange {
  /** Replaces the value and any formula. A `Date` is read by its UTC fields, and `null` leaves only the style. */
  value?: Cell['value'] | null;
  /** With `value`, that is its stored result. */
  formula?: string;
  /** Laid over the cell's own. */
  style?: Style;
}

const aValue = satisfying(
  'text, a finite number, a boolean, a Date or null',
  (value) =>
    value === null ||
    isDate(value) ||
    Number.isFinite(value) ||
    typeof value === 'string' ||
    typeof value === 'boolean',
);

const CHECKS = {
  sheets: shape({ name: anything, visibility: oneOf(VISIBILITIES) } satisfies Checks<SheetChange>),
  columns: shape({
    header: aString,
    width: aNumber(0, 255),
    hidden: aBoolean,
    style: checkStyle,
  } satisfies Checks<ColumnChange>),
  rows: shape({ height: aNumber(0, 409), hidden: aBoolean, style: checkStyle } satisfies Checks<RowChange>),
  cells: shape({ value: aValue, formula: aString, style: checkStyle } satisfies Checks<CellChange>),
} satisfies Record<string, Check>;

/** Runs a user's callback. `place` is asked for only if it fails. */
export function callBack<T>(name: string, run: () => T, place: () => Place): T {
  try {
    return run();
  } catch (cause) {
    throw new RowcastError('CALLBACK_FAILED', `The ${name} callback failed: ${messageOf(cause)}`, {
      ...place(),
      cause,
    });
  }
}

/** A filter's checked answer: whether to keep something as it is, or its change. */
export function ask<Subject, Change>(
  kind: keyof typeof CHECKS,
  filter: Filter<Subject, Change>,
  subject: Subject,
  place: () => Place,
): Change | boolean {
  const answer: unknown = callBack(kind, () => filter(subject), place);
  if (answer === undefined || typeof answer === 'boolean') return answer ?? true;
  if (!isRecord(answer) || isPromise(answer) || isDate(answer)) {
    if (isPromise(answer)) answer.catch(() => {});
    const what = isPromise(answer) ? 'a promise' : describeValue(answer);
    throw new RowcastError(
      'INVALID_OPTION',
      `The ${kind} callback gave ${what}. Give false to drop, true to keep, or an object of changes.`,
      place(),
    );
  }
  CHECKS[kind](answer, `${kind}()`);
  return answer as Change;
}
