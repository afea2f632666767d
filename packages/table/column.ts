/**
 * What a column holds. Values travel as UTF-8 text, spelled as below, so that a database's bytes reach the file
 * without becoming JavaScript values. A value spelled any other way is written as text, and reported.
 *
 * | Type | Spelling |
 * | --- | --- |
 * | `integer`, `decimal`, `money`, `float` | `-12`, `12.50`, `1.5e-7` |
 * | `boolean` | `t`, `f`, `true`, `false`, `1`, `0` |
 * | `date` | `2024-03-10` |
 * | `timestamp` (a clock time) | `2024-03-10 02:30:00.25`; `T` may stand for the space, and the end may be left off |
 * | `timestamptz` (an instant) | the same, then `Z` or an offset: `+02`, `+05:30`. Without one it is shown as it is |
 * | `time` | `13:30:00.25` |
 * | `duration` | `100:30:00.25`, `1 day 06:00:00`, `3 days` |
 * | `binary` | hexadecimal digits, with or without PostgreSQL's `\x` |
 * | `error` | `#N/A` and Excel's other error values |
 * | `text` | anything |
 */
export type ValueType = (typeof VALUE_TYPES)[number];

export const VALUE_TYPES = [
  'text',
  'integer',
  'decimal',
  'float',
  'money',
  'boolean',
  'date',
  'timestamp',
  'timestamptz',
  'time',
  'duration',
  'binary',
  'error',
] as const;

/** Each type's place in `VALUE_TYPES`, as `Vector.types` holds it. */
export const TYPE_CODES = Object.fromEntries(VALUE_TYPES.map((type, code) => [type, code])) as Readonly<
  Record<ValueType, number>
>;

/** A `mixed` column has no declared type: each value brings its own. */
export type ColumnType = ValueType | 'mixed';

export interface Column {
  name: string;
  type: ColumnType;
  /** The most digits that a number has, where declared. */
  precision?: number;
  /** Digits after the point, of a `decimal` or of a time's seconds, where declared. */
  scale?: number;
  /** The source's own name for the type, such as `numeric(12,2)`. */
  nativeType?: string;
  /** Marks an `integer` column, such as MySQL's `TINYINT(1)`, that is boolean if it holds only 0 and 1. */
  flag?: boolean;
  /** Marks a `decimal` whose scale the server worked out for an expression. It is treated as one without a scale. */
  computed?: boolean;
  /** The database's comment on the column, under `wantsComments`. It is empty where the database has none for it. */
  comment?: string;
}
