export type Row = Record<string, unknown>;

/** What the application does to a query's rows, for some rows at a time. */
export interface ResponseHook {
  /** `isUntouched` tells whether rows are just those that the query gave. */
  run(rows: Row[], isUntouched: (rows: Row[]) => boolean): Promise<Row[]>;
  /** How far ahead of UTC the driver takes a zoneless date to be, when it makes a `Date` of it. */
  offsetAt(date: Date): number;
}
