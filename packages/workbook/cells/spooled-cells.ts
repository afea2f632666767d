import { changeFormulasIn, MemoryCells } from './cell-store.js';
import { joinRows, RowBatch, splitBatch } from './row-batch.js';
import type { StoredRow } from './stored.js';

/** Small enough that a batch's objects die young, which keeps the heap small. */
const BATCH_BYTES = 64 * 1024;

/** Takes bytes out of memory, in the background. */
export interface Spool {
  /** Gives their position. `release` is called when the bytes are no longer needed. */
  append(bytes: Buffer, rows: number, release: () => void): number;
  /** The result is good until the next read. */
  read(position: number, length: number): Promise<Buffer>;
  close(): void;
}

interface Recorded {
  lastRow: number;
  position: number;
  length: number;
  /** How many changes to formulas had been made before it was recorded. */
  changes: number;
}

/** Takes rows in order, and keeps only the latest in memory. The rest are recorded, to be replayed when saving. */
export class SpooledCells extends MemoryCells {
  readonly #spool: Spool;
  readonly #recorded: Recorded[] = [];
  readonly #changes: ((text: string) => string)[] = [];
  #batch = new RowBatch();

  constructor(spool: Spool) {
    super();
    this.#spool = spool;
  }

  override reach(index: number): void {
    for (; this.firstOpenRow < index; this.firstOpenRow++) {
      const row = this.rows.get(this.firstOpenRow);
      if (row === undefined) continue;
      this.rows.delete(row.index);
      row.packed ??= this.packer.pack(row.values);
      if (row.packed !== undefined) row.values.length = 0;
      this.#batch.add(row);
      if (this.#batch.size >= BATCH_BYTES) this.#record(row.index);
    }
    const current = this.rows.get(index);
    if (this.rows.size === (current ? 1 : 0)) this.packer.keepOnly(current?.packed);
  }

  #record(lastRow: number): void {
    const { count } = this.#batch;
    const { bytes, release } = this.#batch.take();
    const position = this.#spool.append(bytes, count, release);
    this.#recorded.push({ lastRow, position, length: bytes.length, changes: this.#changes.length });
  }

  override changeFormulas(change: (text: string) => string): void {
    super.changeFormulas(change);
    changeFormulasIn(this.#batch.others, change);
    this.#changes.push(change);
  }

  override async *packedBatches(from = 0): AsyncIterable<Iterable<StoredRow>> {
    for (const { lastRow, position, length, changes } of this.#recorded) {
      if (lastRow < from) continue;
      const { plain, others } = splitBatch(await this.#spool.read(position, length));
      for (const change of this.#changes.slice(changes)) changeFormulasIn(others, change);
      yield joinRows(plain, others);
    }
    yield joinRows(this.#batch.plain, this.#batch.others);
    yield* super.packedBatches();
  }

  override discard(): void {
    super.discard();
    this.#spool.close();
    this.#recorded.length = 0;
    this.#batch = new RowBatch();
  }
}
