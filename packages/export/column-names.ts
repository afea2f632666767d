/** A value or a row, as callbacks get it where its type is not known. */
// biome-ignore lint/suspicious/noExplicitAny: a row's shape is known only to the caller, who should not have to cast it.
export type CallbackValue = any;

type Method = (...parameters: never[]) => unknown;

export type IsMethod<Value> = unknown extends Value ? false : [Value] extends [Method] ? true : false;

/** An object that is one value, whatever members it has. */
export type Scalar = Date | ArrayBufferView | ArrayBuffer;

/** A column's name, and the type of its values. */
export type Entry = readonly [name: string, value: unknown];

/** A row with these columns. */
export type FromEntries<Entries> = { [Each in Extract<Entries, Entry> as Each[0]]: Each[1] };

/** The `null` that stands in a cell where `Value`, or an object that holds it, is missing. */
export type NullOf<Value> = Value extends null | undefined ? null : never;

/** The columns of a nested object, as those of the row that holds it under `Key`. */
export type Under<Key extends string, Entries, Missing> = Entries extends Entry
  ? [`${Key}.${Entries[0]}`, Entries[1] | Missing]
  : never;

/** Paths are spelled out to three keys, since entities that refer to each other have ever more. Longer ones are unchecked. */
type Inside<Value, Depth extends unknown[]> = unknown extends Value
  ? [string, CallbackValue]
  : Value extends Scalar | string | number | bigint | boolean | null | undefined
    ? never
    : Value extends readonly unknown[]
      ? [`${number}` | `${number}.${string}` | 'length', CallbackValue]
      : Depth['length'] extends 2
        ? [string, CallbackValue]
        : Value extends { toJSON: Method }
          ? [string, CallbackValue]
          : Fields<Value, [...Depth, unknown]>;

type Field<Key extends string, Value, Depth extends unknown[]> =
  | [Key, Exclude<Value, undefined> | NullOf<Value>]
  | Under<Key, Inside<Value, Depth>, Value extends object ? never : null>;

type Fields<Row, Depth extends unknown[] = [], Key extends keyof Row = keyof Row> = Key extends string | number
  ? IsMethod<Row[Key]> extends true
    ? never
    : Field<`${Key}`, Row[Key], Depth>
  : never;

/** Arrays, maps and `object` have no names in their type. A model gives what its `toJSON` does, and `select` reaches the rest. */
type EntriesOf<Row> =
  Row extends Iterable<unknown>
    ? [string, CallbackValue]
    : keyof Row extends never
      ? [string, CallbackValue]
      : Row extends { toJSON(): infer Json }
        ? unknown extends Json
          ? Fields<Row>
          : Fields<Json> | Fields<Row, [], Exclude<keyof Row, keyof Json>>
        : Fields<Row>;

type NameIn<Entries> = Entries extends Entry ? Entries[0] : never;

type ValueIn<Entries, Name> = Entries extends Entry ? (Name extends Entries[0] ? Entries[1] : never) : never;

/** A key of `Row`, or a path such as `customer.city`. */
export type ColumnName<Row> = string & (unknown extends Row ? string : NameIn<EntriesOf<Row>>);

/** What `map` gets for a column. In a union of rows, those that lack the column give `null`. */
export type ColumnValue<Row, Name> = Row extends unknown
  ? Name extends NameIn<EntriesOf<Row>>
    ? ValueIn<EntriesOf<Row>, Name>
    : null
  : never;

/** Any name. An editor offers those of `Row`. */
export type SuggestedName<Row> = ColumnName<Row> | (string & {});
