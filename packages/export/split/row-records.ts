import type { ByteBuffer } from '../../core/index.js';
import type { Style } from '../../sheet/index.js';
import { type CellLink, typeCodeOf, type Vector } from '../../table/index.js';
import type { Field, Rows } from '../input/index.js';

/*
 * A row is its number of cells, and then for each cell, as 32-bit integers and bytes:
 *
 *   the field's id, and one byte with the value's type code and flags
 *   with STYLED, the index of its style; with LINKED, the length and the JSON of its link
 *   unless it is BLANK, the length and the UTF-8 of its value
 */
const TYPE_MASK = 0x0f;
const BLANK = 0x10;
const STYLED = 0x20;
const LINKED = 0x40;
const REPAIRED = 0x80;

interface Unpacked extends Vector {
  types: Uint8Array;
  styles?: (Style | undefined)[];
  links?: (CellLink | undefined)[];
  repaired?: number[];
}

/** Packs single rows into bytes, and makes vectors of them again. */
export class RowRecords {
  readonly #styles: Style[] = [];
  readonly #indexes = new Map<Style, number>();

  pack(out: ByteBuffer, { vectors }: Rows, fields: readonly Field[], row: number): void {
    const countAt = out.length;
    let count = 0;
    out.int32(0);
    for (const { id, column } of fields) {
      const vector = vectors[id];
      if (!vector) continue;
      const [start, end, style, link] = [
        vector.starts[row],
        vector.ends[row],
        vector.styles?.[row],
        vector.links?.[row],
      ];
      if (start < 0 && !style && !link) continue;
      count++;
      out.int32(id);
      const flags =
        (start < 0 ? BLANK : 0) |
        (style ? STYLED : 0) |
        (link ? LINKED : 0) |
        (vector.repaired?.includes(row) ? REPAIRED : 0);
      out.byte(flags | (vector.types?.[row] ?? typeCodeOf(column)));
      if (style) out.int32(this.#indexOf(style));
      if (link) {
        const json = JSON.stringify(link);
        out.int32(Buffer.byteLength(json));
        out.text(json);
      }
      if (start < 0) continue;
      out.int32(end - start);
      out.copy(vector.bytes, start, end);
    }
    out.bytes.writeInt32LE(count, countAt);
  }

  /** The vectors of `length` rows from `from` on, which point into `bytes`, and where the next row starts. */
  unpack(bytes: Buffer, from: number, length: number, fields: readonly Field[]): { vectors: Vector[]; next: number } {
    const vectors: Unpacked[] = [];
    for (const { id } of fields) {
      vectors[id] = {
        bytes,
        starts: new Int32Array(length).fill(-1),
        ends: new Int32Array(length),
        types: new Uint8Array(length),
      };
    }
    let at = from;
    const int32 = (): number => {
      at += 4;
      return bytes.readInt32LE(at - 4);
    };
    for (let row = 0; row < length; row++) {
      for (let count = int32(); count > 0; count--) {
        const vector = vectors[int32()];
        const flags = bytes[at++];
        vector.types[row] = flags & TYPE_MASK;
        if (flags & REPAIRED) vector.repaired = [...(vector.repaired ?? []), row];
        if (flags & STYLED) {
          vector.styles ??= [];
          vector.styles[row] = this.#styles[int32()];
        }
        if (flags & LINKED) {
          const size = int32();
          vector.links ??= [];
          vector.links[row] = JSON.parse(bytes.toString('utf8', at, at + size));
          at += size;
        }
        if (flags & BLANK) continue;
        const size = int32();
        vector.starts[row] = at;
        at += size;
        vector.ends[row] = at;
      }
    }
    return { vectors, next: at };
  }

  #indexOf(style: Style): number {
    const index = this.#indexes.get(style) ?? this.#styles.push(style) - 1;
    this.#indexes.set(style, index);
    return index;
  }
}
