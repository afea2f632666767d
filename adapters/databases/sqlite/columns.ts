import type { Column, ColumnType } from '../../../packages/table/index.js';

/** The first match wins. After the names that SQLite has no storage class for come its own rules of affinity. */
const DECLARED_TYPES: readonly (readonly [RegExp, ColumnType])[] = [
  [/^BOOL(EAN)?\b/, 'boolean'],
  [/^(SMALL)?DATETIME|^TIMESTAMP/, 'timestamp'],
  [/^DATE\b/, 'date'],
  [/^TIME\b/, 'time'],
  [/^(DEC|DECIMAL|NUMERIC|NUMBER)\b/, 'decimal'],
  [/^MONEY\b/, 'money'],
  [/^(INTERVAL|POINT)\b/, 'mixed'],
  [/INT|^YEAR\b/, 'integer'],
  [/CHAR|CLOB|TEXT/, 'text'],
  [/BLOB|BINARY/, 'binary'],
  [/REAL|FLOA|DOUB/, 'float'],
];

/** An expression has no declared type, and so is `mixed`. */
export function toColumn(name: string, declared: string | null): Column {
  if (!declared) return { name, type: 'mixed' };
  const upper = declared.toUpperCase();
  const type = DECLARED_TYPES.find(([pattern]) => pattern.test(upper))?.[1] ?? 'mixed';
  const column: Column = { name, type, nativeType: declared };
  const size = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(upper);
  if (type === 'decimal' && size) return { ...column, precision: Number(size[1]), scale: Number(size[2] ?? 0) };
  return upper.startsWith('TINYINT') && size?.[1] === '1' ? { ...column, flag: true } : column;
}
