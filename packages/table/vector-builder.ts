import { appendIsoClock, appendIsoDate, appendIsoOffset, appendIsoTime, ByteBuffer } from '../core/index.js';
import type { Style } from '../sheet/style/index.js';
import { type ColumnType, TYPE_CODES, type ValueType } from './column.js';
import { objectText, type Scalar, scalarOf } from './objects/index.js';
import { type TableCell, tableCellOf } from './table-cell.js';
import type { CellLink, Vector } from './table-source.js';

const { text: TEXT, integer: INTEGER, float: FLOAT, boolean: BOOLEAN } = TYPE_CODES;

function doubled<T extends Int32Array | Uint8Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * 2);
  larger.set(array);
  return larger;
}

/**
 * Builds a column's vectors, one value at a time. `value` goes by a JavaScript value's type; every other method adds
 * a value of the column's own type, which `as` can then change.
 */
export class VectorBuilder {
  /** Values added since the last `finish`. */
  length = 0;
  readonly #out = new ByteBuffer(256);
  readonly #mixed: boolean;
  readonly #code: number;
  #starts = new Int32Array(64);
  #ends = new Int32Array(64);
  #types = new Uint8Array(64);
  #retyped = false;
  #styles: (Style | undefined)[] | undefined;
  #links: (CellLink | undefined)[] | undefined;
  #repaired: number[] | undefined;

  constructor(type: ColumnType) {
    this.#mixed = type === 'mixed';
    this.#code = type === 'mixed' ? TEXT : TYPE_CODES[type];
  }

  /** Bytes added since the last `finish`. */
  get byteLength(): number {
    return this.#out.length;
  }

  #close(start: number): void {
    if (this.length === this.#starts.length) {
      this.#starts = doubled(this.#starts);
      this.#ends = doubled(this.#ends);
      this.#types = doubled(this.#types);
    }
    this.#starts[this.length] = start;
    this.#ends[this.length] = this.#out.length;
    this.#types[this.length++] = this.#code;
  }

  #retype(code: number): void {
    this.#types[this.length - 1] = code;
    if (code !== this.#code) this.#retyped = true;
  }

  null(): void {
    this.#close(-1);
  }

  /** A value that is already spelled as its type asks. */
  text(text: string): void {
    const start = this.#out.length;
    this.#out.text(text);
    if (this.#out.length - start !== text.length && !text.isWellFormed()) {
      this.#repaired ??= [];
      this.#repaired.push(this.length);
    }
    this.#close(start);
  }

  /** The same as `text`, from valid UTF-8. */
  utf8(bytes: Uint8Array, start: number, end: number): void {
    const at = this.#out.length;
    this.#out.copy(bytes, start, end);
    this.#close(at);
  }

  number(value: number): void {
    const start = this.#out.length;
    this.#out.number(value);
    this.#close(start);
  }

  boolean(value: boolean): void {
    this.text(value ? 'true' : 'false');
  }

  /** A `date`, as days since 1970-01-01. */
  date(day: number): void {
    const start = this.#out.length;
    appendIsoDate(this.#out, day);
    this.#close(start);
  }

  /** A `timestamp`, as whole milliseconds since 1970-01-01 00:00 and the nanoseconds beyond them. */
  timestamp(clockMs: number, nanoseconds = 0): void {
    const start = this.#out.length;
    appendIsoClock(this.#out, clockMs, nanoseconds);
    this.#close(start);
  }

  /** A `timestamptz`. Unless the export names a time zone, it is shown `offsetMs` ahead of UTC. */
  instant(epochMs: number, nanoseconds = 0, offsetMs = 0): void {
    const start = this.#out.length;
    appendIsoClock(this.#out, epochMs + offsetMs, nanoseconds);
    appendIsoOffset(this.#out, offsetMs);
    this.#close(start);
  }

  /** A `time` or a `duration`. If it is negative, so are both parts. */
  time(milliseconds: number, nanoseconds = 0): void {
    const start = this.#out.length;
    if (milliseconds < 0 || nanoseconds < 0) this.#out.byte(45);
    appendIsoTime(this.#out, Math.abs(milliseconds), Math.abs(nanoseconds));
    this.#close(start);
  }

  binary(bytes: Uint8Array): void {
    this.text(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex'));
  }

  /** Any JavaScript value, with the type that it has. Arrays and plain objects become JSON text. */
  value(value: unknown): void {
    if (typeof value === 'string') {
      this.text(value);
      this.#retype(TEXT);
    } else if (typeof value === 'number') {
      this.number(value);
      this.#retype(Number.isSafeInteger(value) ? INTEGER : FLOAT);
    } else if (value === null || value === undefined) {
      this.null();
    } else if (typeof value === 'boolean') {
      this.boolean(value);
      this.#retype(BOOLEAN);
    } else if (typeof value === 'bigint') {
      this.text(String(value));
      this.#retype(INTEGER);
    } else {
      this.#object(value);
    }
  }

  #object(value: NonNullable<unknown>): void {
    const cell = tableCellOf(value);
    if (cell) this.#cell(cell);
    else this.#scalar((typeof value === 'object' && scalarOf(value)) || { type: 'text', text: objectText(value) });
  }

  #scalar(scalar: Scalar): void {
    if (scalar.type === 'binary') this.binary(scalar.bytes);
    else if (scalar.type !== 'instant') this.text(scalar.text);
    else if (Number.isNaN(scalar.epochMs)) this.text('Invalid Date');
    else this.instant(scalar.epochMs, scalar.nanoseconds, scalar.offsetMs);
    this.as(scalar.type === 'instant' ? 'timestamptz' : scalar.type);
  }

  #cell({ value, type, link }: TableCell): void {
    this.value(value);
    if (type) this.as(type);
    if (link) this.link(link);
  }

  /** Gives the last value a type other than the column's. */
  as(type: ValueType): void {
    this.#retype(TYPE_CODES[type]);
  }

  /** Gives the last value's cell a style. Equal styles should be one object. */
  style(style: Style): void {
    this.#styles ??= [];
    this.#styles[this.length - 1] = style;
  }

  /** Makes the last value's cell a link. */
  link(link: CellLink): void {
    this.#links ??= [];
    this.#links[this.length - 1] = link;
  }

  /** Hands over the values and starts again. The vector is good until the next value is added. */
  finish(): Vector {
    const vector: Vector = {
      bytes: this.#out.view(),
      starts: this.#starts,
      ends: this.#ends,
      types: this.#mixed || this.#retyped ? this.#types : undefined,
      styles: this.#styles,
      links: this.#links,
      repaired: this.#repaired,
    };
    this.length = 0;
    this.#out.length = 0;
    this.#retyped = false;
    this.#styles = undefined;
    this.#links = undefined;
    this.#repaired = undefined;
    return vector;
  }
}
