import type { CallbackValue, ColumnName, ColumnOptions, SuggestedName, TableChart } from '../export/index.js';
import type { ExportOptions } from './export-data.js';
import type { QueryRow, RowOf } from './row-of.js';

// biome-ignore lint/suspicious/noTsIgnore: it is an error only before TypeScript 5.4. A doc comment reaches the declarations.
/** @ts-ignore */
type IfKnown<Type> = NoInfer<Type>;

/** Keeps a type argument from being inferred here. Before TypeScript 5.4, which has `NoInfer`, an index does so. */
type Named<Type> = [unknown] extends [IfKnown<0>] ? [Type][Type extends unknown ? 0 : never] : IfKnown<Type>;

/**
 * The options where the row's type is inferred. They take all that `ExportOptions` does, also while `Row` is a wrapper's
 * type parameter. So `map` keeps `any`: a callback that was written for it need not compile with a narrower type.
 */
export interface InferredOptions<Row> extends ExportOptions {
  select?: readonly SuggestedName<Row>[];
  omit?: readonly SuggestedName<Row>[];
  splitBy?: SuggestedName<Row>;
  charts?: readonly (TableChart<Row> | TableChart)[];
  columns?: NonNullable<ExportOptions['columns']> | { readonly [Name in ColumnName<Row>]?: ColumnOptions };
  // A method, since its parameter may then be annotated with a narrower type.
  rowStyle?(
    row: Row & Record<string, CallbackValue>,
    index: number,
  ): ReturnType<NonNullable<ExportOptions['rowStyle']>>;
}

/** Rows of the type that the call names, or of any where it names none. */
export type RowsOf<Row> = Iterable<Named<Row>> | AsyncIterable<Named<Row>>;

/**
 * The constraint of `Data`. Without one, a wrapper that is declared as `typeof exportRows` could not pass its options on,
 * since `RowOf<Data>` would not count as `any` there.
 */
export type AnyData = unknown;

/** The options of a call that may name `Row`, as in `exportRows<Order>`. Otherwise `Data` is inferred from its data. */
export type RowsOptions<Row, Data, Seen = Row> = Named<
  Row extends object ? ExportOptions<Seen> : InferredOptions<RowOf<Data>>
>;

/** The same for a query, whose values do not come as its driver would give them. `any` stays as it is. */
export type QueryOptions<Row, Data> = RowsOptions<Row, Data, [QueryRow<Row>, Row][unknown extends Row ? 1 : 0]>;
