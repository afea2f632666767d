import type { ResolvedFont } from '../../../sheet/index.js';

/** A digit's share of the font size. Calibri is narrow, and most other faces are like Arial. */
const [NARROW_DIGIT, USUAL_DIGIT] = [0.507, 0.556];
const PIXELS_PER_POINT = 96 / 72;
const PADDING_PIXELS = 5;

/** Files count column widths in digits of their default font. */
export function storedPixels(width: number, { name = 'Calibri', size = 11 }: ResolvedFont = {}): number {
  const share = /^(?:calibri|carlito)|narrow/i.test(name) ? NARROW_DIGIT : USUAL_DIGIT;
  return Math.round(width * Math.max(1, Math.round(size * PIXELS_PER_POINT * share)));
}

/** A default width that is given without its padding, which Excel rounds up to 8 pixels: ECMA-376 part 1, 18.3.1.81. */
export function basePixels(characters: number, font: ResolvedFont | undefined): number {
  return Math.ceil((storedPixels(characters, font) + PADDING_PIXELS) / 8) * 8;
}
