// Each library is known by the shape of its types, so that none has to be installed.
import type { CallbackValue, FromEntries, IsMethod, NullOf, Scalar, Under } from '../export/index.js';

/** Drivers give decimals, long integers and some dates as strings, so a `string` alone does not say that a column is text. */
type MaybeText = string | number | bigint | Date;

/** What `readValue` gives for a column that an application reads as `Value`. */
type SqlValue<Value, Text = MaybeText> = unknown extends Value
  ? Value
  : Value extends string
    ? Record<never, never> extends Record<Value, true>
      ? Text
      : Value
    : Value extends number | boolean | null
      ? Value
      : Value extends undefined
        ? null | undefined
        : Value extends bigint
          ? number | bigint
          : Value extends Date
            ? Date
            : Value extends Scalar
              ? Buffer
              : Value extends { toFixed(): string }
                ? number | string
                : string;

/** Of a union such as Prisma's `JsonValue`, the numbers and booleans are JSON text too. */
type SqlColumn<Value, Text = MaybeText> = [Extract<Value, readonly unknown[]>] extends [never]
  ? SqlValue<Value, Text>
  : unknown extends Value
    ? Value
    : string | NullOf<Value>;

type FlatEntries<Row, Text = MaybeText, Key extends keyof Row = keyof Row> = Key extends string | number
  ? IsMethod<Row[Key]> extends true
    ? never
    : [`${Key}`, SqlColumn<Row[Key], Text>]
  : never;

type Nested<Value> = unknown extends Value
  ? never
  : Exclude<Extract<Value, object>, Scalar | string | number | bigint | readonly unknown[] | { toFixed(): string }>;

/** An object may be a JSON column, or a relation that gives a column for each key. Either may so be absent. */
type OpenEntries<Row, Depth extends unknown[] = [], Key extends keyof Row = keyof Row> = Key extends string | number
  ? [Nested<Row[Key]>] extends [never]
    ? FlatEntries<Row, MaybeText, Key>
    : IsMethod<Row[Key]> extends true
      ? never
      :
          | [`${Key}`, SqlColumn<Row[Key]> | undefined]
          | Under<
              `${Key}`,
              Depth['length'] extends 2 ? [string, unknown] : OpenEntries<Nested<Row[Key]>, [...Depth, unknown]>,
              NullOf<Row[Key]> | undefined
            >
  : never;

/**
 * A query's row as callbacks get it, given the row as your application declares it. Values come by their SQL type: a
 * decimal is a number although the driver gives a string, JSON is text, and a relation's keys are paths.
 */
export type QueryRow<Row> = FromEntries<Row extends unknown ? OpenEntries<Row> : never>;

type DrizzleText = `${string}${'Text' | 'Char' | 'Varchar' | 'UUID'}`;

type DrizzleFields<Selected> = Selected extends { _: { columns: infer Columns } } ? Columns : Selected;

/** The selection tells a text column from a decimal, and a joined table from JSON. SQL without an alias is an error type in it. */
type DrizzleEntries<Row, Selection, Key extends keyof Row = keyof Row> = Key extends string & keyof Selection
  ? DrizzleFields<Selection[Key]> extends { getSQL: unknown } | { $drizzleTypeError: unknown }
    ? FlatEntries<Row, Selection[Key] extends { _: { columnType: DrizzleText } } ? string : MaybeText, Key>
    : Under<Key, DrizzleEntries<NonNullable<Row[Key]>, DrizzleFields<Selection[Key]>>, NullOf<Row[Key]>>
  : FlatEntries<Row, MaybeText, Key>;

type PrismaModel<Payload> = { [key: symbol]: { types: { payload: Payload } } };

type Option<Options, Name extends string> = Options extends { [Key in Name]: infer Value } ? Value : unknown;

type PrismaScalars<Scalars, Options> = Exclude<
  Options extends { select: infer Select } ? keyof Select & keyof Scalars : keyof Scalars,
  keyof Option<Options, 'omit'>
>;

type PrismaRelations<Related, Chosen, Key = keyof Chosen> = Key extends string & keyof Related & keyof Chosen
  ? Under<Key, PrismaEntries<NonNullable<Related[Key]>, Chosen[Key]>, NullOf<Related[Key]>>
  : Key extends '_count' & keyof Chosen
    ? [`_count.${string & keyof (Chosen[Key] extends { select: infer Counted } ? Counted : Related)}`, number]
    : never;

type PrismaEntries<Payload, Options> = Payload extends { scalars: infer Scalars; objects: infer Related }
  ?
      | FlatEntries<Scalars, string, PrismaScalars<Scalars, Options>>
      | PrismaRelations<Related, Option<Options, 'select'> & Option<Options, 'include'>>
  : never;

/** A Kysely query is executed, and those of knex, Drizzle, Objection and postgres.js are awaited. */
type ResultOf<Query> = Query extends { then: unknown }
  ? Awaited<Query>
  : Query extends { execute(): Promise<infer Result> }
    ? Result
    : unknown;

type RowOfQuery<Query> =
  ResultOf<Query> extends readonly (infer Row)[]
    ? unknown extends Row
      ? CallbackValue
      : Query extends { _: { selectedFields: infer Selection } }
        ? FromEntries<DrizzleEntries<Row, Selection>>
        : FromEntries<FlatEntries<Row>>
    : CallbackValue;

/** An array among the items may be a batch of rows, and an item with `data` a sheet. */
type RowOfItems<Item> = [Item] extends [Iterable<unknown> | { data: object }] ? CallbackValue : Item;

/** A stream may be a query's, and a frame gives its values by their declared types, so their items say nothing. */
type Opaque = { pipe: unknown } | { schema: unknown } | { numRows: unknown };

/**
 * A row of this data as callbacks get it: of a typed Kysely, Drizzle, knex or Prisma query, or of rows. It is `any`
 * where the data's type does not tell.
 */
export type RowOf<Data> = Data extends unknown
  ? unknown extends Data
    ? CallbackValue
    : Data extends { client: unknown; query: infer Query; then?: undefined }
      ? RowOfQuery<Query>
      : Data extends { then: unknown }
        ? RowOfQuery<Data>
        : Data extends Opaque
          ? CallbackValue
          : Data extends Iterable<infer Item> | AsyncIterable<infer Item>
            ? RowOfItems<Item>
            : (Data extends { model: infer Model } ? Model : Data) extends PrismaModel<infer Payload> & {
                  findMany: unknown;
                }
              ? FromEntries<PrismaEntries<Payload, Option<Data, 'options'>>>
              : CallbackValue
  : never;
