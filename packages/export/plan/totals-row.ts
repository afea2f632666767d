import {
  cellPixels,
  escapeTableColumn,
  type Formula,
  formatRange,
  mergeStyles,
  type ResolvedStyle,
  type TableModel,
  TOTAL_FUNCTIONS,
  type TotalFunction,
} from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import { type ColumnPlan, roomForNumbers } from './column-plan.js';

const COUNTS: readonly TotalFunction[] = ['count', 'countNums'];
const STATISTICS: readonly TotalFunction[] = ['average', 'stdDev', 'var'];

/** Whether the column can have its total. Excel would add up long numbers, which are text, as 0. */
export function canTotal(plan: ColumnPlan): boolean {
  return plan.field.options.total === 'count' || !plan.asText(TYPE_CODES.integer);
}

export function totalStyle(plan: ColumnPlan, total: TotalFunction | undefined): ResolvedStyle {
  const { type, style } = plan;
  let { numberFormat } = style;
  if (total === undefined) numberFormat = 'General';
  else if (COUNTS.includes(total)) numberFormat = '0';
  else if (total === 'sum' && type === 'time') numberFormat = '[h]:mm:ss';
  else if (STATISTICS.includes(total) && numberFormat === '0') numberFormat = '0.00';
  return mergeStyles(style, { numberFormat, font: { bold: true } });
}

function totalResult(plan: ColumnPlan, total: TotalFunction, rows: number, hasNullText: boolean): Formula['result'] {
  const { field, scanner } = plan;
  if (field.computed && total === 'count') return rows;
  // A formula without a stored result leaves its total unknown too.
  if (field.computed && scanner.values < rows) return undefined;
  return total === 'count' && hasNullText ? rows : scanner.totals?.result(total);
}

/** A column's total, once all rows have been scanned. `named` is whether the table exists in the file. */
export function totalFormula(
  plan: ColumnPlan,
  table: TableModel,
  index: number,
  facts: { named: boolean; rows: number; hasNullText: boolean },
): Formula | undefined {
  const { total, name } = table.columns[index];
  if (total === undefined) return undefined;
  const { top, left, bottom } = table.range;
  const cells = { top: top + Number(table.headerRow), bottom: bottom - 1, left: left + index, right: left + index };
  const reference = facts.named ? `${table.name}[${escapeTableColumn(name)}]` : formatRange(cells);
  return {
    text: `SUBTOTAL(${TOTAL_FUNCTIONS[total]},${reference})`,
    result: totalResult(plan, total, facts.rows, facts.hasNullText),
  };
}

/** The width that a total needs. Without a `result`, that is room for any. */
export function totalPixels(result: Formula['result'], style: ResolvedStyle): number {
  if (result === undefined) return roomForNumbers(style);
  return cellPixels(typeof result === 'object' ? result.error : result, style);
}
