import { type Alignment, mergeStyles, type Style } from '../../sheet/index.js';
import type { ColumnPlan } from './column-plan.js';

/** An indent that is as wide as a filter's button. */
const CLEAR_OF_BUTTON = 2;

/** The alignment, unless the user's style has its own. */
function unlessGiven(given: Style | undefined, alignment: Alignment): Style | undefined {
  const { horizontal, indent, rotation } = given?.alignment ?? {};
  return (horizontal ?? indent ?? rotation) === undefined ? { alignment } : undefined;
}

/**
 * Aligns each header like its values, and indents text that would touch the values before it, or with `padded` all text.
 * The indent is the text's, since LibreOffice 7 loses one on the right between cells that differ only in their format.
 */
export function align(columns: readonly ColumnPlan[], { filter, padded }: { filter: boolean; padded: boolean }): void {
  let before: Alignment['horizontal'];
  for (const plan of columns) {
    const { style, headerStyle, hidden } = plan.field.options;
    if (hidden) continue;
    const horizontal = style?.alignment?.horizontal ?? plan.side;
    const gap = horizontal === 'left' && (padded || before === 'right') ? 1 : undefined;
    before = horizontal;
    if (gap || horizontal === 'center')
      plan.look = mergeStyles(plan.look, unlessGiven(style, { horizontal, indent: gap }));
    const { indent: own = 0 } = plan.style.alignment ?? {};
    const indent = (horizontal === 'right' && filter ? Math.max(own, CLEAR_OF_BUTTON) : own) || undefined;
    if (horizontal === 'right' || horizontal === 'center' || (horizontal === 'left' && indent)) {
      plan.headerLook = mergeStyles(plan.headerLook, unlessGiven(headerStyle, { horizontal, indent }));
    }
  }
}
