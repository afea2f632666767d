import { mergeStyles, type ResolvedStyle, type Style } from '../../sheet/index.js';
import type { Column, ValueType } from '../../table/index.js';
import { type Field, NUMBER_TYPES } from '../input/index.js';
import type { OutputType, SheetOptions } from '../options.js';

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
  /** Some integer is neither 0 nor 1. */
  notFlag: boolean;
}

/** The most decimal places that a number format takes. */
const MAX_PLACES = 30;
const TIME_FORMATS: Partial<Record<ValueType, string>> = {
  timestamp: 'yyyy-mm-dd hh:mm:ss',
  timestamptz: 'yyyy-mm-dd hh:mm:ss',
  time: 'hh:mm:ss',
  duration: '[h]:mm:ss',
};

function withPlaces(whole: string, places: number): string {
  return places > 0 ? `${whole}.${'0'.repeat(Math.min(places, MAX_PLACES))}` : whole;
}

function defaultFormat(type: ValueType, column: Column, fractions: boolean): string | undefined {
  const scale = type === column.type ? column.scale : undefined;
  if (type === 'integer') return '0';
  if (type === 'decimal') return scale === undefined ? undefined : withPlaces('0', scale);
  if (type === 'money') return withPlaces('#,##0', scale ?? 2);
  if (type === 'date') return 'yyyy-mm-dd';
  const time = TIME_FORMATS[type];
  return time && withPlaces(time, fractions ? 3 : 0);
}

/** The type whose format a value gets, so that all of a column's numbers share one. */
function formatType(type: ValueType, column: Column, facts: ColumnFacts): ValueType {
  if (!NUMBER_TYPES.has(type)) return type;
  if (column.type === 'decimal' || column.type === 'money' || column.type === 'float') return column.type;
  if (type !== 'integer' || !facts.nonIntegers) return type;
  return facts.floats ? 'float' : 'decimal';
}

/** The style of a column's cells of one type. `variant` is as in kinds.ts, and `own` is a single cell's style. */
export function cellStyle(
  field: Field,
  formats: SheetOptions['formats'],
  facts: ColumnFacts,
  cell: { type: ValueType | 'long number'; variant?: boolean; own?: Style },
): ResolvedStyle {
  const { style, numberFormat } = field.options;
  // As text by format too, a long number survives being edited.
  if (cell.type === 'long number') return mergeStyles(style, cell.own, { numberFormat: '@' });
  const type = formatType(cell.type, field.column, facts);
  let byType: string | number | undefined;
  if (formats !== false) {
    const wider = type === 'timestamptz' ? formats?.timestamp : NUMBER_TYPES.has(type) ? formats?.number : undefined;
    byType =
      formats?.[type as OutputType] ??
      wider ??
      defaultFormat(type, field.column, facts.fractions || cell.variant === true);
  }
  const wrap = type === 'text' && cell.variant ? { alignment: { wrap: true } } : undefined;
  return mergeStyles({ numberFormat: byType }, wrap, style, { numberFormat }, cell.own);
}
