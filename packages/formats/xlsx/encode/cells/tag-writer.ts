import { ByteBuffer } from '../../../../core/index.js';
import { columnLetters, type StyleId } from '../../../../sheet/index.js';
import { appendTextElement } from './escape-text.js';
import {
  CELL_BYTES,
  CELL_START,
  INLINE,
  INLINE_END,
  QUOTE,
  ROW_END,
  ROW_START,
  STYLE,
  TYPED_VALUE,
  VALUE,
  VALUE_END,
} from './tags.js';
import { putInteger, word } from './words.js';

const CELL_INDENT = word('\n      ');
const ROW_INDENT = '\n    ';
const GREATER_THAN = 0x3e;

function holding(array: Int32Array<ArrayBuffer>, index: number): Int32Array<ArrayBuffer> {
  if (index < array.length) return array;
  const larger = new Int32Array(2 * index + 32);
  larger.set(array);
  return larger;
}

/**
 * Writes the tags of rows and cells in words of eight bytes. The methods that open a cell make room for it and give
 * the position where it goes on; `out.length` moves only when it is closed.
 */
export class TagWriter {
  readonly out = new ByteBuffer();
  /** `out.bytes` and a view of them, good from a cell's opening to its close. */
  bytes = this.out.bytes;
  view = new DataView(this.bytes.buffer);
  readonly #indent: boolean;
  readonly #styleIndex: (style: StyleId) => number;
  /** By column. 0 until first used. */
  #letters = new Int32Array(0);
  /** By style, the index plus one. 0 until first used. */
  #indexes = new Int32Array(0);
  /** By style, the index's digits and the closing quote. */
  #indexWords = new Float64Array(0);
  /** The row's number and the closing quote. */
  rowWord = word('1"');
  rowLength = 0;
  /** The position of the `>` of the row's start tag. */
  #rowTagEnd = 0;

  constructor(indent: boolean, styleIndex: (style: StyleId) => number) {
    this.#indent = indent;
    this.#styleIndex = styleIndex;
  }

  startRow(row: number): void {
    const out = this.out;
    if (this.#indent) out.text(ROW_INDENT);
    const view = this.room(CELL_BYTES);
    const start = out.length + 8;
    view.setFloat64(start - 8, ROW_START, true);
    view.setFloat64(start, 0, true);
    const end = putInteger(view, start, row + 1);
    view.setUint8(end, QUOTE);
    this.rowWord = view.getFloat64(start, true);
    this.rowLength = end + 1 - start;
    this.#rowTagEnd = end + 1;
    view.setUint8(end + 1, GREATER_THAN);
    out.length = end + 2;
  }

  /** Adds ASCII attributes to the row's start tag, also after its cells. */
  addToRow(attributes: string): void {
    const at = this.#rowTagEnd;
    const bytes = this.out.reserve(attributes.length);
    bytes.copyWithin(at + attributes.length, at, this.out.length);
    for (let i = 0; i < attributes.length; i++) bytes[at + i] = attributes.charCodeAt(i);
    this.out.length += attributes.length;
    this.#rowTagEnd += attributes.length;
  }

  endRow(): void {
    if (this.#indent) this.out.text(ROW_INDENT);
    this.room(8).setFloat64(this.out.length, ROW_END, true);
    this.out.length += 6;
  }

  room(count: number): DataView {
    const bytes = this.out.reserve(count);
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
    }
    return this.view;
  }

  /** `<c r="A1" s="1"`, with room for `extra` bytes more than a number takes. */
  open(column: number, style: StyleId, extra: number): number {
    const view = this.room(CELL_BYTES + extra);
    let at = this.out.length;
    if (this.#indent) {
      view.setFloat64(at, CELL_INDENT, true);
      at += 7;
    }
    const letters = this.lettersOf(column);
    view.setFloat64(at, CELL_START, true);
    view.setInt32(at + 6, letters, true);
    at += 6 + (letters >> 24);
    view.setFloat64(at, this.rowWord, true);
    at += this.rowLength;
    const index = this.indexOf(style);
    if (index === 0) return at;
    view.setFloat64(at, STYLE, true);
    view.setFloat64(at + 4, this.#indexWords[style], true);
    return at + (index < 10 ? 6 : index < 100 ? 7 : 5 + String(index).length);
  }

  openNumber(column: number, style: StyleId, extra: number): number {
    const at = this.open(column, style, extra);
    this.view.setFloat64(at, VALUE, true);
    return at + 4;
  }

  /** `type` is a word such as ` t="s"><`. */
  openTyped(column: number, style: StyleId, type: number): number {
    const at = this.open(column, style, 0);
    this.view.setFloat64(at, type, true);
    this.view.setFloat64(at + 8, TYPED_VALUE, true);
    return at + 10;
  }

  close(at: number): void {
    this.view.setFloat64(at, VALUE_END, true);
    this.out.length = at + 8;
  }

  /** Append the text's elements to `out` after this. */
  openInline(column: number, style: StyleId): void {
    const at = this.open(column, style, 0);
    for (let i = 0; i < INLINE.length; i++) this.view.setFloat64(at + 8 * i, INLINE[i], true);
    this.out.length = at + 19;
  }

  closeInline(): void {
    const view = this.room(16);
    view.setFloat64(this.out.length, INLINE_END[0], true);
    view.setFloat64(this.out.length + 8, INLINE_END[1], true);
    this.out.length += 9;
  }

  inline(column: number, style: StyleId, bytes: Buffer, start: number, end: number): void {
    this.openInline(column, style);
    appendTextElement(this.out, bytes, start, end);
    this.closeInline();
  }

  /** A column's letters in the low three bytes, and their number in the fourth. */
  lettersOf(column: number): number {
    return (column < this.#letters.length && this.#letters[column]) || this.#learnColumn(column);
  }

  /** A style's index in the file. */
  indexOf(style: StyleId): number {
    return ((style < this.#indexes.length && this.#indexes[style]) || this.#learnStyle(style)) - 1;
  }

  #learnStyle(style: StyleId): number {
    this.#indexes = holding(this.#indexes, style);
    this.#indexes[style] = this.#styleIndex(style) + 1;
    if (this.#indexWords.length < this.#indexes.length) {
      const larger = new Float64Array(this.#indexes.length);
      larger.set(this.#indexWords);
      this.#indexWords = larger;
    }
    this.#indexWords[style] = word(`${this.#indexes[style] - 1}"`);
    return this.#indexes[style];
  }

  #learnColumn(column: number): number {
    const letters = columnLetters(column);
    this.#letters = holding(this.#letters, column);
    this.#letters[column] = Buffer.from(letters).readUIntLE(0, letters.length) | (letters.length << 24);
    return this.#letters[column];
  }
}
