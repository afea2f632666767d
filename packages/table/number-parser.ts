const ZERO = 48;
/** Powers of ten are exact doubles up to here, so one division gives the correctly rounded value. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Excel reads anything smaller as zero. */
const SMALLEST = 2.2250738585072014e-308;
const EXPONENT_FORM = /^[+-]?(?:\d+\.?\d*|\.\d+)e[+-]?\d+$/i;

/** Reads decimal numbers from bytes. The result stays in its fields, so that a value costs no object. */
export class NumberParser {
  value = 0;
  /** Digits before the point, without leading zeros. */
  wholeDigits = 0;
  /** Digits after the point, without trailing zeros. */
  fractionDigits = 0;
  /** Digits after the point, as they are spelled. */
  places = 0;
  /** Digits from the first that is not zero, to the point or to the fraction's last that is not zero. */
  significantDigits = 0;
  /** Whether it is spelled as any reader takes it: no plus sign, bare point, leading zero or negative zero. */
  tidy = false;

  /** Whether the bytes are a number that a cell can hold. */
  parse(bytes: Buffer, start: number, end: number): boolean {
    const sign = bytes[start];
    const first = sign === 45 || sign === 43 ? start + 1 : start;
    let at = first;
    let mantissa = 0;
    let whole = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      mantissa = mantissa * 10 + digit;
      if (mantissa !== 0) whole++;
    }
    const point = at;
    let fraction = 0;
    let leadingZeros = 0;
    if (at < end && bytes[at] === 46) {
      for (at++; at < end; at++) {
        const digit = bytes[at] - ZERO;
        if (digit < 0 || digit > 9) break;
        mantissa = mantissa * 10 + digit;
        if (digit !== 0) fraction = at - point;
        else if (mantissa === 0) leadingZeros++;
      }
    }
    if (at < end) return this.#parseExponentForm(bytes.toString('latin1', start, end));
    const places = Math.max(0, end - point - 1);
    if (point - first + places <= 0) return false;

    this.wholeDigits = whole;
    this.fractionDigits = fraction;
    this.places = places;
    this.significantDigits = mantissa === 0 ? 0 : whole + fraction - leadingZeros;
    this.tidy =
      point - first === (whole || 1) && point !== end - 1 && (first === start || (sign === 45 && mantissa !== 0));
    if (mantissa > Number.MAX_SAFE_INTEGER || places >= POWERS.length)
      return this.#take(bytes.toString('latin1', start, end));
    this.value = sign === 45 && mantissa !== 0 ? -mantissa / POWERS[places] : mantissa / POWERS[places];
    return true;
  }

  #take(text: string): boolean {
    this.value = Number(text) + 0;
    const size = Math.abs(this.value);
    return size < Infinity && (size >= SMALLEST || this.significantDigits === 0);
  }

  #parseExponentForm(text: string): boolean {
    if (!EXPONENT_FORM.test(text)) return false;
    const [mantissa, exponent] = text.toLowerCase().split('e');
    const [whole, fraction = ''] = mantissa.replace(/^[+-]/, '').split('.');
    const digits = (whole + fraction).replace(/^0+/, '');
    const point = digits === '' ? 0 : digits.length - fraction.length + Number(exponent);
    const kept = digits.replace(/0+$/, '').length;
    this.wholeDigits = Math.max(0, point);
    this.fractionDigits = Math.max(0, kept - point);
    this.places = this.fractionDigits;
    this.significantDigits = Math.max(kept, point);
    this.tidy = false;
    return this.#take(text);
  }
}
