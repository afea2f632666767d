import { aNumber, aString, type Checks, oneOf, shape } from '../../core/index.js';

const ANCHORS = ['move', 'moveAndSize', 'fixed'] as const;
const MAX_PIXELS = 100_000;

/** How an image or a chart lies over the cells. Sizes are in pixels. */
export interface Placement {
  width?: number;
  height?: number;
  /** From the top left corner of its cell. */
  offset?: { x?: number; y?: number };
  /** What it does when people change the rows and columns. Default: `'move'`. */
  anchor?: (typeof ANCHORS)[number];
  /** What screen readers say. */
  altText?: string;
}

export const PLACEMENT_CHECKS: Checks<Placement> = {
  width: aNumber(1, MAX_PIXELS),
  height: aNumber(1, MAX_PIXELS),
  offset: shape({ x: aNumber(0, MAX_PIXELS), y: aNumber(0, MAX_PIXELS) }),
  anchor: oneOf(ANCHORS),
  altText: aString,
};
