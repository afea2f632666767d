import { resolveStyle } from '../../sheet/index.js';
import type { Column, ValueType } from '../../table/index.js';
import { type Field, NUMBER_TYPES } from '../input/index.js';
import type { OutputType, SheetOptions } from '../options.js';
import { declaredPlaces, formatByValues, type NumberFacts, withPlaces } from './number-format.js';

/** What holds for a column as a whole. Once true on one sheet, it stays so on those that continue it. */
export interface ColumnFacts {
  /** Some number is too long for Excel. */
  longNumbers: boolean;
  /** Some number is not an integer. */
  nonIntegers: boolean;
  /** Some float is among the numbers. */
  floats: boolean;
  /** Some time has a fraction of a second. */
  fractions: boolean;
  /** Some timestamp is not at midnight, or may turn out not to be. */
  timesOfDay: boolean;
  /** Some integer is neither 0 nor 1. */
  notFlag: boolean;
  numbers: NumberFacts;
  themed: boolean;
}

const TIME_FORMATS: Partial<Record<ValueType, string>> = {
  timestamp: 'yyyy-mm-dd hh:mm:ss',
  timestamptz: 'yyyy-mm-dd hh:mm:ss',
  time: 'hh:mm:ss',
  duration: '[h]:mm:ss',
};

function defaultFormat(type: ValueType, column: Column, facts: ColumnFacts, variant: boolean): string | undefined {
  const scale = type === column.type ? declaredPlaces(column) : undefined;
  const whole = facts.numbers.thousands ? '#,##0' : '0';
  if (type === 'integer') return whole;
  if (type === 'decimal' && scale !== undefined) return withPlaces(whole, scale);
  if (type === 'decimal' || type === 'float') return formatByValues(column, facts.numbers);
  if (type === 'money') return withPlaces('#,##0', scale ?? 2);
  // LibreOffice shows a boolean as 0 or 1 unless it has this format, which Excel ignores.
  if (type === 'boolean') return facts.themed ? '"TRUE";"TRUE";"FALSE"' : undefined;
  if (type === 'date') return 'yyyy-mm-dd';
  const time = TIME_FORMATS[type];
  return time && withPlaces(time, facts.fractions || variant ? 3 : 0);
}

/** The type whose format a value gets, so that all of a column's numbers share one. */
function formatType(type: ValueType, column: Column, facts: ColumnFacts): ValueType {
  if (!NUMBER_TYPES.has(type)) return type;
  if (column.type === 'decimal' || column.type === 'money' || column.type === 'float') return column.type;
  if (type !== 'integer' || !facts.nonIntegers) return type;
  return facts.floats ? 'float' : 'decimal';
}

/** The number format of a column's cells of one type, unless the column has its own. `variant` is as in kinds.ts. */
export function formatOf(
  field: Field,
  formats: SheetOptions['formats'],
  facts: ColumnFacts,
  cell: { type: ValueType; variant: boolean },
): string | number | undefined {
  if (formats === false) return undefined;
  const type = formatType(cell.type, field.column, facts);
  const isTimestamp = type === 'timestamp' || type === 'timestamptz';
  const wider = isTimestamp ? formats?.timestamp : NUMBER_TYPES.has(type) ? formats?.number : undefined;
  const given = formats?.[type as OutputType] ?? wider;
  if (isTimestamp && !facts.timesOfDay && field.options.type !== type) {
    return formats?.date ?? given ?? defaultFormat('date', field.column, facts, false);
  }
  return given ?? defaultFormat(type, field.column, facts, cell.variant);
}

export const LINK_STYLE = resolveStyle({ font: { color: '#0563C1', underline: true } });
