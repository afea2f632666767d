import { MAX_SIGNIFICANT_DIGITS } from '../../core/index.js';
import type { Column } from '../../table/index.js';
import type { Places } from '../cells/index.js';

/** The characters that `General` shows before it rounds, without a sign. */
const GENERAL_LENGTH = 11;
/** Below these sizes `General` turns to scientific notation, and a fixed format would be mostly zeros. */
const SMALLEST_GENERAL = 1e-4;
const SMALLEST_FIXED = 1e-9;
const MAX_SPELLED_PLACES = 9;
const QUOTIENT_PLACES = { fewest: 2, most: 4 };

export interface NumberFacts {
  places: Places;
  /** Whether all values have been seen. */
  complete: boolean;
  thousands: boolean;
  /** Whether a total shares the format, for which `General` may not do. */
  totalled: boolean;
}

export function withPlaces(whole: string, places: number): string {
  return places > 0 ? `${whole}.${'0'.repeat(places)}` : whole;
}

/** The scale that a column was declared with, if a cell can show that many places. */
export function declaredPlaces({ scale, computed }: Column): number | undefined {
  return computed || (scale ?? 0) > MAX_SIGNIFICANT_DIGITS ? undefined : scale;
}

function quotientPlaces({ most, smallest }: Places): number {
  if (most <= QUOTIENT_PLACES.most) return Math.max(most, QUOTIENT_PLACES.fewest);
  if (smallest >= 1) return QUOTIENT_PLACES.fewest;
  return smallest >= 10 ** -QUOTIENT_PLACES.most ? QUOTIENT_PLACES.most : Math.ceil(-Math.log10(smallest)) + 1;
}

function isQuotient({ scale, computed }: Column, places: Places): boolean {
  if (places.most === Infinity) return true;
  // MySQL gives a quotient four more places than its dividend has.
  if (computed) return (scale ?? 0) > QUOTIENT_PLACES.most;
  return scale === undefined && places.padded;
}

/** One format for numbers without a declared scale, from their values. Nothing stands for `General`. */
export function formatByValues(
  column: Column,
  { places, complete, thousands, totalled }: NumberFacts,
): string | undefined {
  const { fewest, most, spelled, noisy, smallest, largest } = places;
  const isEmpty = fewest === Infinity && most === 0;
  const isTiny = smallest < SMALLEST_FIXED || (largest > 0 && largest < SMALLEST_FIXED * 1000);
  if (isEmpty || isTiny || largest >= 10 ** MAX_SIGNIFICANT_DIGITS) return undefined;
  const whole = thousands ? '#,##0' : '0';
  if (isQuotient(column, places)) return withPlaces(whole, quotientPlaces(places));
  const shown = spelled > MAX_SPELLED_PLACES ? most : Math.max(most, spelled);
  const length = String(Math.trunc(largest)).length + (shown && shown + 1);
  const generalWillDo = fewest === shown && !noisy && length <= GENERAL_LENGTH && smallest >= SMALLEST_GENERAL;
  // Values that are yet to come may have more places, which must not be hidden.
  if (!complete) return shown === 0 ? undefined : withPlaces(whole, shown) + '#'.repeat(MAX_SPELLED_PLACES - shown);
  return generalWillDo && !thousands && !totalled ? undefined : withPlaces(whole, shown);
}
