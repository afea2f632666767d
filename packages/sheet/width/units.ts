import { MAX_COLUMN_PIXELS } from '../../core/index.js';

/** Column widths count digits of Calibri 11. */
const DIGIT_PIXELS = 7;
/** What Excel adds to a width that was typed in characters. */
const MARGIN_PIXELS = 5;

/** What autofit adds to the text. */
export const PADDING_PIXELS = 7;
export const FILTER_BUTTON_PIXELS = 16;
export const DEFAULT_COLUMN_PIXELS = 64;
/** Where autofit stops for text, in characters. */
export const DEFAULT_MAX_WIDTH = 60;
export const POINTS_PER_PIXEL = 0.75;

/** The `width` of a `<col>` element. */
export function pixelsToWidth(pixels: number): number {
  return Math.floor((Math.min(pixels, MAX_COLUMN_PIXELS) * 256) / DIGIT_PIXELS) / 256;
}

export function widthToPixels(width: number): number {
  return Math.round(width * DIGIT_PIXELS);
}

/** From the width that Excel's dialog shows, where the default column is 8.43. */
export function charactersToPixels(characters: number): number {
  if (characters < 1) return Math.round(characters * (DIGIT_PIXELS + MARGIN_PIXELS));
  return Math.round(characters * DIGIT_PIXELS) + MARGIN_PIXELS;
}

export function pixelsToCharacters(pixels: number): number {
  const whole = DIGIT_PIXELS + MARGIN_PIXELS;
  return Math.round((pixels < whole ? pixels / whole : (pixels - MARGIN_PIXELS) / DIGIT_PIXELS) * 100) / 100;
}
