import type { LooseCells } from '../../export/index.js';
import type { RowLayout, SheetWriter } from '../../sheet/index.js';
import { emptyRow, rowEnd, type StoredRow, unpackRow } from '../cells/index.js';
import type { CellEncoder } from './cell-encoder.js';
import type { RowRuns } from './overlays.js';

/** Walks a sheet's rows for the `BookBuilder`, which sets them among those of the sheet's data. */
export class RowCursor implements LooseCells {
  ready = false;
  row = 0;
  column = Infinity;
  layout: RowLayout | undefined;
  /** How many rows with cells it has come to. */
  count = 0;
  readonly #runs: AsyncIterator<Iterable<StoredRow>>;
  readonly #encoder: CellEncoder;
  #rows: Iterator<StoredRow> = [].values();
  #current = emptyRow(0);

  constructor(runs: RowRuns, encoder: CellEncoder) {
    this.#runs = runs[Symbol.asyncIterator]();
    this.#encoder = encoder;
  }

  async load(): Promise<void> {
    while (!this.ready) {
      const run = await this.#runs.next();
      if (run.done) {
        this.ready = true;
        this.row = Infinity;
        this.layout = undefined;
      } else {
        this.#rows = run.value[Symbol.iterator]();
        this.#nextRow();
      }
    }
  }

  write(out: SheetWriter, before: number): void {
    if (this.#current.packed !== undefined) {
      if (before === Infinity) {
        this.#encoder.writePacked(out, this.#current, this.#current.packed);
        this.#nextRow();
        return;
      }
      this.#current = unpackRow(this.#current);
      this.#seek(0);
    }
    const row = this.#current;
    const end = Math.min(before, rowEnd(row));
    if (this.column < end) {
      this.#encoder.write(out, row, this.column, end);
      this.#seek(end);
    }
    if (before === Infinity) this.#nextRow();
  }

  #seek(from: number): void {
    const { values, styles } = this.#current;
    const end = rowEnd(this.#current);
    let column = from;
    while (column < end && values[column] === undefined && styles?.[column] === undefined) column++;
    this.column = column < end ? column : Infinity;
  }

  #nextRow(): void {
    for (let next = this.#rows.next(); !next.done; next = this.#rows.next()) {
      this.#current = next.value;
      if (next.value.packed === undefined) this.#seek(0);
      else this.column = 0;
      if (this.column === Infinity && next.value.layout === undefined) continue;
      if (this.column !== Infinity) this.count++;
      this.row = next.value.index;
      this.layout = this.#encoder.layout(next.value.layout);
      this.ready = true;
      return;
    }
    this.ready = false;
  }
}
