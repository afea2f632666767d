import { DAY_MS, MAX_COLUMN_PIXELS, serialClock } from '../../core/index.js';
import { KIND_COUNT, utf8LinePixels } from '../../sheet/index.js';
import type { NumberParser } from '../../table/index.js';

/** Text past this fits neither the widest column nor a few lines of a usual one, so its width no longer matters. */
const MAX_MEASURED_PIXELS = 2 * MAX_COLUMN_PIXELS;
/** Up to this many numbers of a shape are all kept. */
const KEPT_NUMBERS = 8;
/** Hours that show alike on both the 12- and the 24-hour clock share a letter. */
const HOUR_SHAPES = 'abbbbbbbbbccdeeeeeeeeeff';

/** Numbers with the same sign and as many digits before and after the point. */
interface Shape {
  min: number;
  max: number;
  fractionDigits: number;
  count: number;
  first: number[];
}

/**
 * The few values of a column that can be its widest, in whatever format. Digits are all equally wide, so numbers are
 * grouped by shape and dates by what has a name; rendering those at the end gives the width of rendering every row.
 */
export class Samples {
  /** How many values there were of each kind. */
  readonly counts = new Float64Array(KIND_COUNT);
  /** The number with the most characters, as its text. */
  longestNumber = '';
  #widestText = '';
  #widestPixels = 0;
  /** In a monospaced font this one is the widest. */
  #longestText = '';
  #longestBytes = 0;
  readonly #shapes: (Shape | undefined)[][] = [];
  readonly #moments: (Map<number, number> | undefined)[] = [];

  /** `mostPixels` is a bound on the text's width, which spares most texts the measuring. */
  text(bytes: Buffer, start: number, end: number, mostPixels = Infinity): void {
    const length = end - start;
    if (this.#widestPixels >= MAX_MEASURED_PIXELS) return;
    if (length > this.#longestBytes) {
      this.#longestBytes = length;
      this.#longestText = bytes.toString('utf8', start, end);
    }
    if (mostPixels <= this.#widestPixels) return;
    const pixels = utf8LinePixels(bytes, start, end);
    if (pixels <= this.#widestPixels) return;
    this.#widestPixels = pixels;
    this.#widestText = bytes.toString('utf8', start, end);
  }

  number(code: number, { value, wholeDigits, fractionDigits }: NumberParser): void {
    const key = (Math.min(fractionDigits, 15) << 6) | (Math.min(wholeDigits, 31) << 1) | (value < 0 ? 1 : 0);
    const shape = this.#shapes[code]?.[key];
    if (shape === undefined) {
      this.#shapes[code] ??= new Array(1024);
      this.#shapes[code][key] = { min: value, max: value, fractionDigits, count: 1, first: [value] };
      return;
    }
    if (value < shape.min) shape.min = value;
    if (value > shape.max) shape.max = value;
    if (shape.count++ < KEPT_NUMBERS) shape.first.push(value);
  }

  /** Keeps the latest of the dates and times that differ in month, weekday, or the digits of day or hour. */
  moment(code: number, day: number, milliseconds: number): void {
    const date = new Date(serialClock(day));
    const hour = HOUR_SHAPES.charCodeAt((milliseconds / 3_600_000) | 0) & 7;
    const key = (((date.getUTCMonth() * 7 + date.getUTCDay()) * 2 + (date.getUTCDate() < 10 ? 0 : 1)) << 3) | hour;
    this.#moments[code] ??= new Map();
    const serial = day + milliseconds / DAY_MS;
    const moments = this.#moments[code];
    if (!((moments.get(key) as number) >= serial)) moments.set(key, serial);
  }

  texts(): string[] {
    return this.#longestBytes === 0 ? [] : [this.#widestText, this.#longestText];
  }

  /** The samples of one number, date or time type. */
  *numbers(code: number): Generator<number> {
    yield* this.#moments[code]?.values() ?? [];
    for (const shape of this.#shapes[code] ?? []) {
      if (!shape) continue;
      yield* shape.first;
      if (shape.count <= KEPT_NUMBERS) continue;
      yield shape.min;
      yield shape.max;
      // A format such as 0.## drops zeros, which the kept numbers may happen to have. This one has none.
      const fraction = Number(`0.${'1234123412341234'.slice(0, shape.fractionDigits)}`);
      yield shape.min < 0 ? Math.trunc(shape.min) - fraction : Math.trunc(shape.max) + fraction;
    }
  }
}
