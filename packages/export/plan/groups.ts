import { type CellRange, mergeStyles, type ResolvedStyle } from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import { REPORT_LOOK } from '../theme/index.js';
import type { ColumnPlan } from './column-plan.js';
import type { TableLayout } from './table-layout.js';

/** A heading over neighbouring columns. */
export interface Group {
  text: string;
  range: CellRange;
}

export function groupsOf(columns: readonly ColumnPlan[], { top, left }: TableLayout): Group[] {
  const groups: Group[] = [];
  for (const [index, { field }] of columns.entries()) {
    const text = field.options.group;
    const last = groups.at(-1);
    const column = left + index;
    if (text === undefined) continue;
    if (last?.text === text && last.range.right === column - 1) last.range.right = column;
    else groups.push({ text, range: { top: top - 1, bottom: top - 1, left: column, right: column } });
  }
  return groups;
}

export function groupStyle({ theme, headerStyle }: SheetOptions): ResolvedStyle {
  const border = { all: { style: 'thin', color: '#A6A6A6' } } as const;
  const look = { font: { bold: true }, border };
  return mergeStyles(look, theme === 'report' ? REPORT_LOOK.group : undefined, headerStyle, {
    alignment: { horizontal: 'center' },
  });
}
