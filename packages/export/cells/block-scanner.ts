import { ByteBuffer } from '../../core/index.js';
import type { Field, Rows } from '../input/index.js';
import { ColumnScanner, type ScanContext } from './column-scanner.js';

/** More than any format's markup for a cell. */
const CELL_MARKUP_BYTES = 84;
const ROW_MARKUP_BYTES = 40;

/** Turns one sheet's rows into blocks of records (see kinds.ts). */
export class BlockScanner {
  rows = 0;
  readonly #context: ScanContext;
  readonly #out = new ByteBuffer(1 << 16);
  /** By field id. */
  readonly #scanners: (ColumnScanner | undefined)[] = [];
  #bytes = 0;

  constructor(context: ScanContext) {
    this.#context = context;
  }

  of(field: Field): ColumnScanner {
    this.#scanners[field.id] ??= new ColumnScanner(field, this.#context, this.#out);
    return this.#scanners[field.id] as ColumnScanner;
  }

  /** An upper bound on what the rows so far take as XML. */
  get xmlBytes(): number {
    return this.#scanners.reduce((sum, scanner) => sum + (scanner?.growth ?? 0), this.#bytes);
  }

  /** Frees the last block. */
  release(): void {
    this.#out.release();
  }

  /** The block is good until the next call. */
  scan(rows: Rows, fields: readonly Field[]): Buffer {
    const out = this.#out;
    const count = rows.vectors.length;
    out.length = 0;
    out.int32(rows.length);
    out.int32(count);
    for (let id = 0; id < count; id++) out.int32(0);
    let rowBytes = ROW_MARKUP_BYTES;
    const nullBytes = Buffer.byteLength(this.#context.options.nullText ?? '') * 7;
    for (const field of fields) {
      // Stored formulas name their table at each reference.
      rowBytes += nullBytes + (field.computed ? CELL_MARKUP_BYTES + field.computed.formula.length * 12 : 0);
      const vector = rows.vectors[field.id];
      const scanner = this.of(field);
      const before = scanner.values;
      if (vector) {
        out.bytes.writeInt32LE(out.length, 8 + field.id * 4);
        scanner.scan(vector, rows.length, rows.firstRow);
      }
      const everyCell =
        nullBytes > 0 ||
        (field.options.style ?? this.#context.options.theme) !== undefined ||
        vector?.styles !== undefined;
      this.#bytes += (everyCell ? rows.length : scanner.values - before) * CELL_MARKUP_BYTES;
    }
    this.rows += rows.length;
    this.#bytes += out.length + rows.length * rowBytes;
    return out.view();
  }
}
