import type { Column } from '../../../packages/table/index.js';

/** Arrow's type ids, from Schema.fbs. Both JavaScript libraries give a dictionary the id -1. */
export const TYPE_IDS = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  RunEndEncoded: 22,
  BinaryView: 23,
  Utf8View: 24,
  ListView: 25,
  LargeListView: 26,
} as const;

/** What we use of a type of apache-arrow, or of flechette, which Arquero is built on. Where they differ, both names. */
export interface ArrowType {
  typeId: number;
  bitWidth?: number;
  isSigned?: boolean;
  signed?: boolean;
  precision?: number;
  scale?: number;
  unit?: number;
  timezone?: string | null;
  dictionary?: ArrowType;
  children?: readonly ArrowField[] | null;
  stride?: number;
  mode?: number;
  typeIds?: ArrayLike<number>;
}

export interface ArrowField {
  name: string;
  type: ArrowType;
}

/** By Arrow's `TimeUnit`. */
export const UNIT_NAMES = ['s', 'ms', 'us', 'ns'] as const;

export function kindOf(type: ArrowType): keyof typeof TYPE_IDS | undefined {
  return (Object.keys(TYPE_IDS) as (keyof typeof TYPE_IDS)[]).find((kind) => TYPE_IDS[kind] === type.typeId);
}

export function isSigned(type: ArrowType): boolean {
  return type.isSigned ?? type.signed ?? true;
}

/** The column that an Arrow type gives. Lists, structs and maps are JSON text. */
export function describeType(type: ArrowType): Omit<Column, 'name'> {
  const kind = kindOf(type);
  const { unit = 0, bitWidth = 32, precision = 0, scale = 0, timezone } = type;
  const nativeType = kind?.toLowerCase();
  const timed = { scale: unit * 3, nativeType: `${nativeType}[${UNIT_NAMES[unit]}${timezone ? `, ${timezone}` : ''}]` };
  switch (kind) {
    case 'Int': {
      const digits = String(2n ** BigInt(isSigned(type) ? bitWidth - 1 : bitWidth)).length;
      return { type: 'integer', precision: digits, nativeType: `${isSigned(type) ? '' : 'u'}int${bitWidth}` };
    }
    case 'Float':
      return { type: 'float', nativeType: `float${16 << precision}` };
    case 'Decimal':
      return {
        type: 'decimal',
        precision: precision - Math.min(scale, 0),
        scale: Math.max(scale, 0),
        nativeType: `decimal(${precision},${scale})`,
      };
    case 'Bool':
      return { type: 'boolean', nativeType };
    case 'Date':
      return { type: 'date', nativeType: `date${32 << unit}` };
    case 'Time':
      return { type: 'time', ...timed };
    case 'Timestamp':
      return { type: timezone ? 'timestamptz' : 'timestamp', ...timed };
    case 'Duration':
      return { type: 'duration', ...timed };
    case 'Interval':
      return { type: 'duration', nativeType };
    case 'Binary':
    case 'LargeBinary':
    case 'FixedSizeBinary':
    case 'BinaryView':
      return { type: 'binary', nativeType };
    case 'Union':
      return { type: 'mixed', nativeType };
    case 'Dictionary': {
      const values = describeType(type.dictionary as ArrowType);
      return { ...values, nativeType: `dictionary<${values.nativeType}>` };
    }
    case 'RunEndEncoded':
      return describeType((type.children as ArrowField[])[1].type);
    default:
      return { type: 'text', nativeType };
  }
}
