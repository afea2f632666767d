import { KIND_COUNT, LONG_LENGTH, type RowFitter, type TableRecords } from '../../../../sheet/index.js';
import type { SharedStrings } from './shared-strings.js';
import type { TagWriter } from './tag-writer.js';
import { CELL_BYTES, CELL_START, VALUE_END } from './tags.js';
import { putDate, putInteger, word } from './words.js';

// What to do with a kind of record. 0 is undecided.
const HAND_BACK = 1;
const NO_CELL = 2;
const DIGITS = 3;
const TEXT = 4;
const DATE = 5;
const BOOLEAN = 6;

const ACTIONS = { digits: DIGITS, text: TEXT, date: DATE, true: BOOLEAN, false: BOOLEAN, none: NO_CELL };
const OPENINGS = {
  digits: '><v>',
  date: '><v>',
  text: ' t="s"><v>',
  true: ' t="b"><v>1',
  false: ' t="b"><v>0',
};
/** Longer numbers are handed back, so that a cell fits `CELL_BYTES`. */
const MOST_DIGITS = 40;
const TAIL_WORDS = 3;
/** The first shared strings are those that repeat most, and stay in the processor's cache by themselves. */
const CACHED_STRINGS = 1024;
const PREFETCHED_TEXTS = 32;

/**
 * Writes a table's row in one loop over its records. All that stands between a cell's reference and its value, its
 * tail, is spelled once for each kind of record.
 */
export class RecordWriter {
  readonly #records: TableRecords;
  readonly #tags: TagWriter;
  readonly #fitter: RowFitter;
  readonly #strings: SharedStrings;
  readonly #letters: Int32Array;
  /** By column and kind: the action in three bits, the tail's length in five, and then its number. */
  readonly #plans: Int32Array;
  /** By a tail's number, its words and its style. */
  readonly #tails: number[] = [];
  readonly #styles: number[] = [];
  /** By column, the position up to which its texts are prefetched. */
  readonly #prefetched: Int32Array;
  readonly #spans = new Int32Array(2 * PREFETCHED_TEXTS);
  #block: Buffer = Buffer.alloc(0);
  #source = new DataView(this.#block.buffer);

  constructor(records: TableRecords, tags: TagWriter, fitter: RowFitter, strings: SharedStrings) {
    this.#records = records;
    this.#tags = tags;
    this.#fitter = fitter;
    this.#strings = strings;
    this.#letters = records.positions.map((_, index) => tags.lettersOf(records.left + index));
    this.#prefetched = new Int32Array(records.positions.length);
    this.#plans = new Int32Array(records.positions.length * KIND_COUNT);
  }

  write(): void {
    const records = this.#records;
    const { positions, left } = records;
    const block = records.block();
    if (block !== this.#block) {
      this.#block = block;
      this.#prefetched.fill(0);
      this.#source = new DataView(block.buffer, block.byteOffset, block.length);
    }
    const source = this.#source;
    const tags = this.#tags;
    const { out, rowWord, rowLength } = tags;
    const plans = this.#plans;
    const tails = this.#tails;
    const allLetters = this.#letters;
    const count = positions.length;
    const room = count * CELL_BYTES;
    // Digits are copied in fours, so the last few bytes of the block are left to `writeCell`.
    const lastStart = block.length - MOST_DIGITS - 8;
    let view = tags.room(room);
    let at = out.length;
    for (let index = 0; index < count; index++) {
      const start = positions[index];
      const kind = start > 0 && start < lastStart ? block[start] : -1;
      const plan = kind < 0 ? HAND_BACK : plans[index * KIND_COUNT + kind] || this.#decide(index, kind);
      const action = plan & 7;
      if (action === NO_CELL) {
        positions[index] = start + 1;
        continue;
      }
      const length = block[start + 1];
      const first = start + 2;
      if (
        action === HAND_BACK ||
        (action === DIGITS ? length > MOST_DIGITS : action === TEXT && length === LONG_LENGTH)
      ) {
        out.length = at;
        records.writeCell(index);
        view = tags.room(room);
        at = out.length;
        continue;
      }
      let shared = 0;
      if (action === TEXT) {
        positions[index] = first + length;
        shared = this.#strings.indexOf(left + index, block, first, first + length);
        if (shared >= CACHED_STRINGS && first + length >= this.#prefetched[index]) this.#prefetch(index, lastStart);
        if (shared < 0) {
          out.length = at;
          tags.inline(left + index, this.#styles[plan >> 8], block, first, first + length);
          view = tags.room(room);
          at = out.length;
          continue;
        }
      }

      const letters = allLetters[index];
      view.setFloat64(at, CELL_START, true);
      view.setInt32(at + 6, letters, true);
      at += 6 + (letters >> 24);
      view.setFloat64(at, rowWord, true);
      at += rowLength;
      const tail = (plan >> 8) * TAIL_WORDS;
      const tailLength = (plan >> 3) & 31;
      view.setFloat64(at, tails[tail], true);
      view.setFloat64(at + 8, tails[tail + 1], true);
      if (tailLength > 16) view.setFloat64(at + 16, tails[tail + 2], true);
      at += tailLength;

      if (action === DIGITS) {
        view.setInt32(at, source.getInt32(first, true), true);
        view.setInt32(at + 4, source.getInt32(first + 4, true), true);
        for (let i = 8; i < length; i += 4) view.setInt32(at + i, source.getInt32(first + i, true), true);
        at += length;
        positions[index] = first + length;
      } else if (action === TEXT) {
        at = putInteger(view, at, shared);
      } else if (action === DATE) {
        at = putDate(view, at, source.getInt32(start + 1, true), source.getInt32(start + 5, true));
        positions[index] = start + 9;
      } else {
        positions[index] = start + 1;
      }
      view.setFloat64(at, VALUE_END, true);
      at += 8;
    }
    out.length = at;
  }

  /** Prefetches a column's next texts. Past its last record it takes the next column's for such, which does no harm. */
  #prefetch(index: number, lastStart: number): void {
    const block = this.#block;
    const spans = this.#spans;
    let at = this.#records.positions[index];
    let count = 0;
    while (count < PREFETCHED_TEXTS && at < lastStart) {
      const action = this.#plans[index * KIND_COUNT + (block[at] % KIND_COUNT)] & 7;
      const end = at + 2 + block[at + 1];
      if (action === NO_CELL) {
        at++;
        continue;
      }
      if (action !== TEXT || end > block.length) break;
      spans[2 * count] = at + 2;
      spans[2 * count++ + 1] = end;
      at = end;
    }
    this.#prefetched[index] = at;
    this.#strings.prefetch(block, spans, count);
  }

  #decide(index: number, kind: number): number {
    const form = this.#records.formOf(index, kind);
    let plan = form?.cell === 'none' ? NO_CELL : HAND_BACK;
    // The fitter has to see each cell that can make its row taller.
    if (form && form.cell !== 'none' && !this.#fitter.canGrow(form.style)) {
      const style = this.#tags.indexOf(form.style);
      const tail = `${style === 0 ? '' : ` s="${style}"`}${OPENINGS[form.cell]}`;
      plan = ACTIONS[form.cell] | (tail.length << 3) | (this.#styles.length << 8);
      this.#styles.push(form.style);
      for (let i = 0; i < TAIL_WORDS; i++) this.#tails.push(word(tail.slice(8 * i, 8 * i + 8)));
    }
    this.#plans[index * KIND_COUNT + kind] = plan;
    return plan;
  }
}
