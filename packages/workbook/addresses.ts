import { anInteger, anything, describeValue, isRecord, RowcastError, shape } from '../core/index.js';
import { type CellPosition, type CellRange, checkPosition, parseAddress, parseRange } from '../sheet/index.js';

/** A cell as `'B2'` or as row and column from zero, and then a method's other arguments. */
export type At<Rest extends unknown[] = []> = [address: string, ...Rest] | [row: number, column: number, ...Rest];

/** `'A1:C3'`, its four edges from zero, or a cell and how many more cells lie across and down from it. */
export type RangeLike = string | CellRange | (CellPosition & { across?: number; down?: number });

export function locate<Rest extends unknown[]>(parameters: At<Rest>): [row: number, column: number, ...Rest] {
  if (typeof parameters[0] === 'string') {
    const { row, column } = parseAddress(parameters[0]);
    return [row, column, ...(parameters.slice(1) as Rest)];
  }
  checkPosition(parameters[0], parameters[1] as number);
  return parameters as [number, number, ...Rest];
}

const checkExtent = shape({ row: anything, column: anything, across: anInteger(0), down: anInteger(0) });

export function toRange(range: RangeLike): CellRange {
  if (!isRecord(range)) return parseRange(range as string);
  if ('row' in range) {
    checkExtent(range, 'range');
    const { row, column, across = 0, down = 0 } = range as Extract<RangeLike, CellPosition>;
    return toRange({ top: row, left: column, bottom: row + down, right: column + across });
  }
  const { top, left, bottom, right } = range as CellRange;
  checkPosition(top, left);
  checkPosition(bottom, right);
  return {
    top: Math.min(top, bottom),
    left: Math.min(left, right),
    bottom: Math.max(top, bottom),
    right: Math.max(left, right),
  };
}

const SPANS = {
  row: { pattern: /^\d+(?::\d+)?$/, examples: '"3" or "2:5"' },
  column: { pattern: /^[a-z]+(?::[a-z]+)?$/i, examples: '"B" or "B:D"' },
};

/** The first and last of some rows or columns, given by index or as Excel labels them. */
export function toSpan(span: number | string, of: keyof typeof SPANS): [first: number, last: number] {
  if (typeof span === 'number') {
    checkPosition(of === 'row' ? span : 0, of === 'row' ? 0 : span);
    return [span, span];
  }
  if (typeof span !== 'string' || !SPANS[of].pattern.test(span)) {
    const message = `${describeValue(span)} is not a ${of}. Give its index from zero, or text such as ${SPANS[of].examples}.`;
    throw new RowcastError('INVALID_ADDRESS', message);
  }
  const { top, left, bottom, right } = parseRange(span.includes(':') ? span : `${span}:${span}`);
  return of === 'row' ? [top, bottom] : [left, right];
}

const PLACE = /^(?:(?:'((?:[^']|'')+)'|([^'[\]:*?/\\]+))!)?([^!]+)$/;

/** Splits `Data!A1`, `'My data'!A1` or `My data!A1` into the sheet, if there is one, and the rest. */
export function splitPlace(text: string): { sheet?: string; rest: string } {
  const match = PLACE.exec(text);
  return match ? { sheet: match[1]?.replaceAll("''", "'") ?? match[2], rest: match[3] } : { rest: text };
}

/** Whether the text has the shape of `A1`, `A1:C3`, `B:D` or `2:5`. */
export function isRangeText(text: string): boolean {
  return /^(?:[a-z]{1,3}\d+(?::[a-z]{1,3}\d+)?|[a-z]{1,3}:[a-z]{1,3}|\d+:\d+)$/i.test(text.replaceAll('$', ''));
}
