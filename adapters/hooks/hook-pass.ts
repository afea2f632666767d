import { isBytes, isDate } from '../../packages/core/index.js';
import { type ColumnBatch, objectText } from '../../packages/table/index.js';
import { ORIGIN, type ResponseHook, type Row } from './response-hook.js';

/** Stands for a value as it is now, since a hook may change an object in place, or copy it unchanged. */
export function fingerprint(value: unknown): unknown {
  if (typeof value === 'string') return value.startsWith('\0') ? `\0${value}` : value;
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (isDate(value)) return `\0date ${value.getTime()}`;
  return isBytes(value) ? `\0bytes ${Buffer.from(value).toString('latin1')}` : `\0object ${objectText(value)}`;
}

/** A batch, with each column's fingerprints from before any hook saw it. */
export class SourceBatch {
  readonly batch: ColumnBatch;
  readonly records: readonly unknown[][];
  readonly prints: readonly unknown[][];
  readonly #rowsByValue = new Map<number, Map<unknown, number>>();

  constructor(batch: ColumnBatch, records = batch.records as unknown[][]) {
    this.batch = batch;
    this.records = records;
    this.prints = batch.columns.map((_, column) => records.map((record) => fingerprint(record[column])));
  }

  /** The row whose value in a column the hook gave back, or -1. `likely` is the row that it came from, if that is known. */
  find(column: number, value: unknown, likely: number | undefined): number {
    const print = fingerprint(value);
    if (likely === undefined) return this.#index(column).get(print) ?? -1;
    return Object.is(print, this.prints[column][likely]) ? likely : -1;
  }

  /** Leaves out values that the driver has made alike, such as two long integers that round to one number. */
  #index(column: number): Map<unknown, number> {
    let rows = this.#rowsByValue.get(column);
    if (rows) return rows;
    rows = new Map();
    const { bytes, starts, ends } = this.batch.vectors[column];
    for (const [row, print] of this.prints[column].entries()) {
      if (starts[row] < 0) continue;
      const other = rows.get(print) ?? row;
      const alike = other >= 0 && bytes.compare(bytes, starts[other], ends[other], starts[row], ends[row]) === 0;
      rows.set(print, alike ? other : -1);
    }
    this.#rowsByValue.set(column, rows);
    return rows;
  }
}

/** What the hook made of a batch. */
export interface HookPass {
  rows: readonly Row[];
  /** The batch's row that each came from, where that is known. */
  origins: readonly (number | undefined)[];
}

/** Shows the hook the batch's rows, as objects with the `shown` columns. */
export async function runPass(hook: ResponseHook, source: SourceBatch, shown: readonly number[]): Promise<HookPass> {
  const names = shown.map((column) => source.batch.columns[column].name);
  // Copying one template is several times faster than building each object, and is safe for the name __proto__.
  const template: Row = Object.fromEntries(names.map((name) => [name, null]));
  const given = source.records.map((record) => {
    const row = { ...template };
    for (let at = 0; at < names.length; at++) row[names[at]] = record[shown[at]];
    return row;
  });
  const isRow = (row: Row, index: number): boolean =>
    Object.keys(row).length === names.length &&
    names.every((name, at) => name in row && source.find(shown[at], row[name], index) >= 0);
  const rows = await hook.run(given, (all) => all.length === given.length && all.every(isRow));
  const places = new Map(given.map((row, index) => [row, index]));
  return {
    rows,
    origins: rows.map(
      (row, index) => places.get(Reflect.get(row, ORIGIN) ?? row) ?? (rows.length === given.length ? index : undefined),
    ),
  };
}
