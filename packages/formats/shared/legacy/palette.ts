import type { Color } from '../../../sheet/index.js';
import { INDEXED_COLORS } from '../stored/index.js';

/** Lower indexes repeat the first eight colours, and are not for cells. */
const FIRST_INDEX = 8;
const PALETTE = INDEXED_COLORS.slice(FIRST_INDEX).map((color) => Buffer.from(color.slice(1), 'hex'));

/** The index of the palette's nearest colour to `#RRGGBB`. */
export function paletteIndex(color: Color): number {
  const [red, green, blue] = Buffer.from(color.slice(1), 'hex');
  const distances = PALETTE.map(([r, g, b]) => Math.hypot(r - red, g - green, b - blue));
  return FIRST_INDEX + distances.indexOf(Math.min(...distances));
}
