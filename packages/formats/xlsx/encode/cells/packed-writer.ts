import {
  PACKED_EMPTY,
  PACKED_FALSE,
  PACKED_NUMBER,
  PACKED_TEXT,
  type PackedValues,
  type RowFitter,
  type StyleId,
} from '../../../../sheet/index.js';
import type { SharedStrings } from './shared-strings.js';
import type { TagWriter } from './tag-writer.js';
import { BOOLEAN, CELL_BYTES, CELL_START, QUOTE, SHARED, STYLE, TYPED_VALUE, VALUE, VALUE_END } from './tags.js';
import { putInteger, putNumber } from './words.js';

/**
 * Writes a row of plain values in one loop. V8 compiles a hot function by itself and again within each of its callers,
 * so a short export would be over before the calls that `CellEncoder` makes for a cell had become fast.
 */
export class PackedWriter {
  readonly #tags: TagWriter;
  readonly #fitter: RowFitter;
  readonly #strings: SharedStrings;
  /** By column, as `TagWriter` gives them. */
  readonly #letters: number[] = [];
  readonly #styleIndexes: number[] = [];

  constructor(tags: TagWriter, fitter: RowFitter, strings: SharedStrings) {
    this.#tags = tags;
    this.#fitter = fitter;
    this.#strings = strings;
  }

  /** Whether it can write this many columns. It leaves out the fitting of row heights. */
  takes(count: number, styles: readonly (StyleId | undefined)[]): boolean {
    for (let column = this.#letters.length; column < count; column++) {
      const style = styles[column] ?? 0;
      if (this.#fitter.canGrow(style)) return false;
      this.#letters.push(this.#tags.lettersOf(column));
      this.#styleIndexes.push(this.#tags.indexOf(style));
    }
    return true;
  }

  write({ bytes, view: source, start, count }: PackedValues, styles: readonly (StyleId | undefined)[]): void {
    const tags = this.#tags;
    const { out, rowWord, rowLength } = tags;
    const strings = this.#strings;
    const allLetters = this.#letters;
    const styleIndexes = this.#styleIndexes;
    const room = count * CELL_BYTES;
    let view = tags.room(room);
    let at = out.length;
    for (let column = 0, from = start; column < count; column++) {
      const tag = bytes[from++];
      if (tag === PACKED_EMPTY) continue;
      let value = tag - PACKED_FALSE;
      if (tag === PACKED_TEXT) {
        const first = from + 2;
        from = first + source.getUint16(from, true);
        const index = strings.indexOf(column, bytes, first, from);
        if (index < 0) {
          out.length = at;
          tags.inline(column, styles[column] ?? 0, bytes, first, from);
          view = tags.room(room);
          at = out.length;
          continue;
        }
        value = index;
      }
      const letters = allLetters[column];
      view.setFloat64(at, CELL_START, true);
      view.setInt32(at + 6, letters, true);
      at += 6 + (letters >> 24);
      view.setFloat64(at, rowWord, true);
      at += rowLength;
      if (styleIndexes[column] !== 0) {
        view.setFloat64(at, STYLE, true);
        at = putInteger(view, at + 4, styleIndexes[column]);
        view.setUint8(at++, QUOTE);
      }
      if (tag === PACKED_NUMBER) {
        view.setFloat64(at, VALUE, true);
        at = putNumber(view, at + 4, source.getFloat64(from, true));
        from += 8;
      } else {
        view.setFloat64(at, tag === PACKED_TEXT ? SHARED : BOOLEAN, true);
        view.setFloat64(at + 8, TYPED_VALUE, true);
        at = putInteger(view, at + 10, value);
      }
      view.setFloat64(at, VALUE_END, true);
      at += 8;
    }
    out.length = at;
  }
}
