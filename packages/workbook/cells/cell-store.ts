import { RowPacker, unpackRow } from './packed-row.js';
import { emptyRow, isFormula, type StoredRow } from './stored.js';

/** Where a sheet keeps its rows. */
export interface CellStore {
  /** The rows above this one have been flushed: only `packedBatches` can still reach them. */
  readonly firstOpenRow: number;
  /** An open row, for reading. */
  row(index: number): StoredRow | undefined;
  /** An open row, for changing. It is made if need be. */
  edit(index: number): StoredRow;
  /** A shortcut for a row without values so far, and plain ones from column A. Gives the row if it took them. */
  fill(index: number, values: readonly unknown[]): StoredRow | undefined;
  /** Says that writing has reached this row, so that a store which streams may flush those above it. */
  reach(index: number): void;
  /** Replaces the text of every formula written so far. */
  changeFormulas(change: (text: string) => string): void;
  /** All rows in order, from `from` or a little before it. Use up each batch before the next. Rows may be packed. */
  packedBatches(from?: number): AsyncIterable<Iterable<StoredRow>>;
  /** Lets go of all rows. */
  discard(): void;
}

export function changeFormulasIn(rows: Iterable<StoredRow>, change: (text: string) => string): void {
  for (const { values } of rows) {
    values.forEach((value, column) => {
      if (isFormula(value)) values[column] = { ...value, text: change(value.text) };
    });
  }
}

/** Keeps every row in memory, and takes them in any order. */
export class MemoryCells implements CellStore {
  firstOpenRow = 0;
  protected readonly rows = new Map<number, StoredRow>();
  protected readonly packer = new RowPacker();
  #last: StoredRow | undefined;

  row(index: number): StoredRow | undefined {
    return this.rows.has(index) ? this.edit(index) : undefined;
  }

  edit(index: number): StoredRow {
    if (this.#last?.index === index) return this.#last;
    this.#last = unpackRow(this.rows.get(index) ?? emptyRow(index));
    this.rows.set(index, this.#last);
    return this.#last;
  }

  fill(index: number, values: readonly unknown[]): StoredRow | undefined {
    const row = this.rows.get(index) ?? emptyRow(index);
    if (row.packed !== undefined || row.values.length > 0) return undefined;
    row.packed = this.packer.pack(values);
    if (row.packed === undefined) return undefined;
    this.rows.set(index, row);
    this.#last = undefined;
    return row;
  }

  reach(_index: number): void {}

  changeFormulas(change: (text: string) => string): void {
    changeFormulasIn(this.rows.values(), change);
  }

  async *packedBatches(_from?: number): AsyncIterable<Iterable<StoredRow>> {
    yield [...this.rows.values()].sort((a, b) => a.index - b.index);
  }

  discard(): void {
    this.rows.clear();
    this.#last = undefined;
  }
}
