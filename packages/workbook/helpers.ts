import { aString } from '../core/index.js';
import { checkFont, type Font, formatRange, pixelsToCharacters, textPixels } from '../sheet/index.js';
import { type RangeLike, toRange } from './addresses.js';

/** `{ top: 0, left: 0, bottom: 2, right: 1 }` gives `A1:B3`, or `$A$1:$B$3`. */
export function toRangeAddress(range: RangeLike, marks: { absolute?: boolean } = {}): string {
  return formatRange(toRange(range), marks?.absolute);
}

/** The `width` that autofit would give a column for this text. */
export function autofitWidth(text: string, font: Font = {}): number {
  aString(text, 'The text');
  checkFont(font, 'font');
  return pixelsToCharacters(textPixels(text, font));
}
