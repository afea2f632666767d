import type { SheetModel } from '../model/index.js';
import { DEFAULT_COLUMN_PIXELS } from '../width/index.js';

export const DEFAULT_ROW_PIXELS = 20;
/** 409 points. */
export const MAX_ROW_PIXELS = 545;

/** The height that Excel gives a line of Calibri. */
export const linePixelsOf = (points = 11): number => Math.ceil((points * 5) / 3) + 1;

export function columnPixels({ columns }: SheetModel, column: number): number {
  return columns[column]?.hidden ? 0 : (columns[column]?.pixels ?? DEFAULT_COLUMN_PIXELS);
}
