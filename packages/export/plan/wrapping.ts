import { countLines, measuredPixels, mergeStyles } from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import type { ColumnPlan } from './column-plan.js';

/** About six, since lines are counted on the safe side. Rows of more would be worse to read than text that is cut off. */
const MAX_LINES = 7;
const SAMPLE_PIXELS = 100;

/** Whether some text is too long for a column so wide, and all of it fits in a few lines. */
function wrapsWell(plan: ColumnPlan, pixels: number): boolean {
  if (plan.widths().text <= pixels) return false;
  const style = plan.styleOf(TYPE_CODES.text);
  const padding = measuredPixels(0, style);
  const room = ((pixels - padding) * SAMPLE_PIXELS) / (measuredPixels(SAMPLE_PIXELS, style) - padding);
  const texts = plan.scanner.allSamples.flatMap((some) => some.texts());
  return (
    room > 0 &&
    texts
      .map((text) => Buffer.from(text))
      .every((text) => countLines(text, 0, text.length, room, MAX_LINES + 1) <= MAX_LINES)
  );
}

/** Wraps the text that its column would cut off. If any column wraps, all stand at the top of their rows. */
export function wrapText(columns: readonly ColumnPlan[], widths: readonly (number | undefined)[]): void {
  let wraps = false;
  for (const [index, plan] of columns.entries()) {
    const { wrap, style, hidden } = plan.field.options;
    const pixels = widths[index];
    const given = style?.alignment?.wrap ?? wrap;
    if (hidden || !(given ?? (pixels && wrapsWell(plan, pixels)))) continue;
    if (given === undefined) plan.look = mergeStyles(plan.look, { alignment: { wrap: true } });
    wraps ||= style?.alignment?.wrap === undefined;
  }
  if (wraps) for (const plan of columns) plan.look = mergeStyles(plan.look, { alignment: { vertical: 'top' } });
}
