import type { Column, ValueType } from '../../../packages/table/index.js';
import type { MysqlField } from './driver.js';

const BINARY_CHARSET = 63;
const UNSIGNED_FLAG = 32;
export const BINARY_FLAG = 128;
const ENUM_FLAG = 256;
const SET_FLAG = 2048;
export const BIT = 16;
const TINYINT = 1;

/** By the protocol's `enum_field_types`: our type, the server's name, and the most digits of an integer. */
const TYPES: Readonly<Record<number, readonly [ValueType, string, number?]>> = {
  0: ['decimal', 'decimal'],
  [TINYINT]: ['integer', 'tinyint', 3],
  2: ['integer', 'smallint', 5],
  3: ['integer', 'int', 10],
  4: ['float', 'float'],
  5: ['float', 'double'],
  6: ['text', 'null'],
  7: ['timestamptz', 'timestamp'],
  8: ['integer', 'bigint', 20],
  9: ['integer', 'mediumint', 8],
  10: ['date', 'date'],
  11: ['duration', 'time'],
  12: ['timestamp', 'datetime'],
  13: ['integer', 'year', 4],
  14: ['date', 'date'],
  242: ['binary', 'vector'],
  245: ['text', 'json'],
  246: ['decimal', 'decimal'],
  255: ['binary', 'geometry'],
};

/** Strings and BLOBs differ only in their character set. Lengths are in bytes, at four for a character. */
function stringColumn(field: MysqlField): Omit<Column, 'name'> {
  const binary = field.characterSet === BINARY_CHARSET;
  if (field.extendedFormat === 'json') return { type: 'text', nativeType: 'json' };
  const type = binary ? 'binary' : 'text';
  if (field.flags & (ENUM_FLAG | SET_FLAG)) return { type, nativeType: field.flags & ENUM_FLAG ? 'enum' : 'set' };
  if (field.extendedTypeName) return { type, nativeType: field.extendedTypeName };
  const length = binary ? field.columnLength : Math.ceil(field.columnLength / 4);
  if (field.columnType >= 249 && field.columnType <= 252) {
    const size = length < 2 ** 8 ? 'tiny' : length < 2 ** 16 ? '' : length < 2 ** 24 ? 'medium' : 'long';
    return { type, nativeType: size + (binary ? 'blob' : 'text') };
  }
  return { type, nativeType: `${field.columnType === 254 ? '' : 'var'}${binary ? 'binary' : 'char'}(${length})` };
}

/** An expression has no table. In a view or a derived table that the server merges, it has that name but no schema. */
function isComputed({ schema, orgTable, flags }: MysqlField): boolean {
  return !orgTable || (!schema && (flags & BINARY_FLAG) !== 0);
}

function describe(field: MysqlField): Omit<Column, 'name'> {
  const { columnType, columnLength: length, decimals: scale } = field;
  if (columnType === BIT) {
    const nativeType = `bit(${length})`;
    if (length === 1) return { type: 'boolean', nativeType };
    return { type: 'integer', precision: Math.ceil(length * Math.log10(2)), nativeType };
  }
  if (!(columnType in TYPES)) return stringColumn(field);
  const [type, name, precision] = TYPES[columnType];
  const sign = field.flags & UNSIGNED_FLAG && name !== 'year' ? ' unsigned' : '';
  switch (type) {
    case 'integer':
      if (columnType === TINYINT && length === 1)
        return { type, precision, flag: true, nativeType: `${name}(1)${sign}` };
      return { type, precision, nativeType: name + sign };
    case 'decimal': {
      // The length counts the sign and the point.
      const digits = length - (sign ? 0 : 1) - (scale > 0 ? 1 : 0);
      const column = { type, precision: digits, scale, nativeType: `${name}(${digits},${scale})${sign}` };
      return isComputed(field) ? { ...column, computed: true } : column;
    }
    case 'timestamp':
    case 'timestamptz':
    case 'duration':
      if (scale > 6) return { type, nativeType: name };
      return { type, scale, nativeType: scale > 0 ? `${name}(${scale})` : name };
    default:
      return { type, nativeType: field.extendedTypeName ?? name };
  }
}

export function toColumn(field: MysqlField): Column {
  return { name: field.name, ...describe(field) };
}
