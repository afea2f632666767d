import {
  aFunction,
  anything,
  type Check,
  isInstance,
  isPlainObject,
  isPromise,
  listOf,
  messageOf,
  RowcastError,
  shape,
} from '../../packages/core/index.js';
import { checkStyle, type Style } from '../../packages/sheet/style/index.js';
import { TABLE_CELL } from '../../packages/table/index.js';

/** Where a converter's value is going. */
export interface ConverterCell {
  /** From zero: the row of the data in an export, and of the sheet in the workbook API. */
  row: number;
  /** The column's name in an export, and its letters in the workbook API. */
  column: string;
  /** The whole row, where the data is rows. */
  record?: unknown;
}

/** What to write instead. Without a `value`, the original is written in the `style`. */
export interface Conversion {
  value?: unknown;
  style?: Style;
}

/** Says how the values of one class are written. */
export interface Converter<Value = unknown> {
  /** A class, which covers its subclasses. `Number`, `String`, `Boolean` and `BigInt` stand for the primitives. */
  type: (abstract new (...parameters: never[]) => unknown) | BigIntConstructor;
  /** Returns a value or a `Conversion`, `null` to skip the cell, or `undefined` to leave it to the next converter or the default. */
  convert(value: Value, cell: ConverterCell): unknown;
}

export const checkConverters: Check = listOf(shape({ type: aFunction, convert: aFunction }, ['type', 'convert']));

const PRIMITIVE_CLASSES: Readonly<Record<string, unknown>> = {
  number: Number,
  string: String,
  boolean: Boolean,
  bigint: BigInt,
};

const checkedStyles = new WeakSet<object>();
const checkConversion: Check = shape({
  value: anything,
  style: (style, name) => {
    if (checkedStyles.has(style as object)) return;
    checkStyle(style, name);
    checkedStyles.add(style as object);
  },
});

function run(converter: Converter, value: unknown, cell: ConverterCell): Conversion | null | undefined {
  try {
    const result: unknown = converter.convert(value, cell);
    if (result === undefined || result === null) return result;
    if (isPromise(result)) {
      result.catch(() => {});
      throw new Error('it returned a promise. Return a value, { value, style }, null to skip the cell, or undefined.');
    }
    if (result === value || !isPlainObject(result) || !('value' in result || 'style' in result))
      return { value: result };
    checkConversion(result, 'result');
    return 'value' in result ? result : { value, style: result.style as Style };
  } catch (cause) {
    const message = `The converter for ${converter.type.name} failed in column "${cell.column}": ${messageOf(cause)}`;
    throw new RowcastError('CALLBACK_FAILED', message, { row: cell.row, column: cell.column, cause });
  }
}

function matches({ type }: Converter, value: unknown): boolean {
  if (typeof value !== 'object') return PRIMITIVE_CLASSES[typeof value] === type;
  return value !== null && isInstance(value, type) && !(TABLE_CELL in value);
}

export function hasConverter(converters: readonly Converter[], value: unknown): boolean {
  return converters.some((converter) => matches(converter, value));
}

/** The first answer of the converters for a value's class: what to write, `null` for no cell, or `undefined` if none. */
export function convertValue(
  converters: readonly Converter[],
  value: unknown,
  cell: ConverterCell,
): Conversion | null | undefined {
  for (const converter of converters) {
    const result = matches(converter, value) ? run(converter, value, cell) : undefined;
    if (result !== undefined) return result;
  }
  return undefined;
}
