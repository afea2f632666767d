import { type Alignment, mergeStyles, type Style } from '../../sheet/index.js';
import type { ColumnPlan } from './column-plan.js';

/** An indent that is as wide as a filter's button. */
const CLEAR_OF_BUTTON = 2;

function givenSide({ field }: ColumnPlan): Alignment['horizontal'] {
  return field.options.style?.alignment?.horizontal;
}

function isAligned(style: Style | undefined): boolean {
  const { horizontal, indent, rotation } = style?.alignment ?? {};
  return (horizontal ?? indent ?? rotation) !== undefined;
}

/**
 * Aligns each header like its values. On the right, both keep clear of the filter's button, so that they end flush on
 * paper too. Without a filter they keep clear of the next column's text.
 */
export function align(columns: readonly ColumnPlan[], filter: boolean): void {
  const shown = columns.filter(({ field }) => !field.options.hidden);
  const sides = shown.map((plan) => givenSide(plan) ?? plan.side);
  for (const [index, plan] of shown.entries()) {
    const { style, headerStyle } = plan.field.options;
    const horizontal = sides[index];
    if (horizontal !== 'right' && horizontal !== 'center') continue;
    const gap = filter ? CLEAR_OF_BUTTON : Number(sides[index + 1] === 'left');
    const aligned = (indent: number): Style => ({
      alignment: { horizontal, indent: (horizontal === 'right' && indent) || undefined },
    });
    if (!isAligned(style) && (gap > 0 || horizontal === 'center')) plan.look = mergeStyles(plan.look, aligned(gap));
    const indent = Math.max(plan.style.alignment?.indent ?? 0, filter ? CLEAR_OF_BUTTON : 0);
    if (!isAligned(headerStyle)) plan.headerLook = mergeStyles(plan.headerLook, aligned(indent));
  }
}
