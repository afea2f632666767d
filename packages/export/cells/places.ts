import type { NumberParser } from '../../table/index.js';

/** A fraction with more places than this, or with as many digits as a float has, is taken to go on for ever. */
const MAX_EXACT_PLACES = 9;
const FLOAT_DIGITS = 13;
/** Few enough places to be meant, however long the number is. */
const USUAL_PLACES = 4;
/** Adding up floats leaves errors of about this share of the result, or, where amounts cancel out, of this size. */
const RELATIVE_NOISE = 1e-12;
const ABSOLUTE_NOISE = 1e-10;
/** PostgreSQL spells a quotient with at least this many digits, zeros at the end included. */
const QUOTIENT_DIGITS = 16;

/** The places of the short number that a float stands for, such as 2 for 110.75999999999999. */
function placesWithoutNoise(size: number): number {
  // What is left when amounts cancel out has few bits, unlike a number that is meant to be tiny.
  if (size < ABSOLUTE_NOISE) return Math.fround(size) === size ? 0 : Infinity;
  const noise = size < 1e-3 ? size * RELATIVE_NOISE : Math.max(size * RELATIVE_NOISE, ABSOLUTE_NOISE);
  for (let places = 0, unit = 1; places <= 6; places++, unit *= 10) {
    if (Math.abs(size - Math.round(size * unit) / unit) <= noise) return places;
  }
  return Infinity;
}

/** What a column's numbers say about the decimal places that they need. */
export class Places {
  /** The fewest and the most places of a value, without zeros at the end. `Infinity` stands for an endless fraction. */
  fewest = Infinity;
  most = 0;
  /** The most places that a value was spelled with, such as 2 for `12.50`. */
  spelled = 0;
  /** Whether a value was spelled with as many digits as the result of a division. */
  padded = false;
  /** Whether a float was only nearly a short number. */
  noisy = false;
  /** Sizes, without signs. The smallest is that of the values other than zero. */
  smallest = Infinity;
  largest = 0;

  add({ value, wholeDigits, fractionDigits, significantDigits, places: spelled }: NumberParser): void {
    const size = Math.abs(value);
    let places = fractionDigits;
    if (places > USUAL_PLACES && (significantDigits >= FLOAT_DIGITS || places > MAX_EXACT_PLACES)) {
      places = placesWithoutNoise(size);
      this.noisy = true;
    } else if (spelled > this.spelled) {
      this.spelled = spelled;
      if (spelled > USUAL_PLACES && wholeDigits + spelled >= QUOTIENT_DIGITS) this.padded = true;
    }
    if (places > this.most) this.most = places;
    if (places < this.fewest) this.fewest = places;
    if (size > this.largest) this.largest = size;
    if (size < this.smallest && (places > 0 || size > 0.5)) this.smallest = size;
  }

  /** Takes in the numbers of an earlier sheet. */
  include(other: Places): void {
    this.fewest = Math.min(this.fewest, other.fewest);
    this.most = Math.max(this.most, other.most);
    this.spelled = Math.max(this.spelled, other.spelled);
    this.padded ||= other.padded;
    this.noisy ||= other.noisy;
    this.smallest = Math.min(this.smallest, other.smallest);
    this.largest = Math.max(this.largest, other.largest);
  }
}
