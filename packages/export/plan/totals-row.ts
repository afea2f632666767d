import { inCode, MAX_SIGNIFICANT_DIGITS, optionName, type Warnings } from '../../core/index.js';
import {
  cellPixels,
  type Formula,
  formatRange,
  mergeStyles,
  type ResolvedStyle,
  type TableModel,
  TOTAL_FUNCTIONS,
  type TotalFunction,
  tableColumnReference,
} from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import { TIME_TYPES } from '../cells/index.js';
import type { SheetOptions } from '../options.js';
import { REPORT_LOOK } from '../theme/index.js';
import { type ColumnPlan, roomForNumbers } from './column-plan.js';

const COUNTS: readonly TotalFunction[] = ['count', 'countNums'];
const STATISTICS: readonly TotalFunction[] = ['average', 'stdDev', 'var'];

/** Whether the column can have its total. Excel passes over the values that had to become text. */
export function canTotal(plan: ColumnPlan): boolean {
  const { total } = plan.field.options;
  const { lostValues, skipped, totals } = plan.scanner;
  if (total === undefined || total === 'count') return true;
  const hasOnlyText = total !== 'countNums' && skipped > 0 && totals?.result('countNums') === 0;
  return !plan.asText(TYPE_CODES.integer) && !lostValues && !hasOnlyText;
}

/** Says why a column's total is left out, passes over cells, or is rounded. All rows have been scanned. */
export function reportTotal(plan: ColumnPlan, warnings: Warnings, sheet: string): void {
  const { name, options } = plan.field;
  const { lostValues, skipped, totals, places } = plan.scanner;
  const place = { sheet, column: name };
  const { total } = options;
  if (total === undefined || total === 'count') return;
  if (plan.facts.longNumbers || lostValues) {
    const isLong = plan.facts.longNumbers || plan.hasLongNumbers;
    const message = isLong
      ? `Column "${name}" holds long numbers as text, which Excel cannot total. Use ${optionName("longNumbers: 'number'")}.`
      : `Column "${name}" has values that had to become text, which Excel cannot total, so its total is left out. Correct them in the query${inCode(', or with map')}.`;
    warnings.add('FEATURE_DROPPED', message, place);
  } else if (skipped > 0 && total !== 'countNums') {
    const outcome = canTotal(plan) ? 'which its total does not count' : 'and no numbers, so its total is left out';
    const remedy =
      options.type === undefined
        ? `If they are numbers, give the column ${optionName("the type 'number'")}.`
        : `Turn them into numbers or NULL ${inCode('with map', 'in the query')}.`;
    const message = `Column "${name}" has ${skipped === 1 ? 'a cell' : `${skipped} cells`} of text or booleans, ${outcome}. ${remedy}`;
    warnings.add('TOTAL_INCOMPLETE', message, { ...place, count: skipped });
  } else if (total === 'sum' && ['integer', 'decimal', 'money'].includes(plan.type) && places.most < Infinity) {
    if (Math.abs(Number(totals?.result(total))) < 10 ** (MAX_SIGNIFICANT_DIGITS - places.most)) return;
    const message = `The total of column "${name}" has more than Excel's ${MAX_SIGNIFICANT_DIGITS} digits, and is rounded.`;
    warnings.add('NUMBER_ROUNDED', message, { ...place, topic: 'total' });
  }
}

export function totalStyle(plan: ColumnPlan, total: TotalFunction | undefined, { theme }: SheetOptions): ResolvedStyle {
  const { type, style } = plan;
  const whole = theme === 'report' ? '#,##0' : '0';
  let { numberFormat } = style;
  if (total === undefined) numberFormat = 'General';
  else if (COUNTS.includes(total)) numberFormat = whole;
  else if (total === 'sum' && type === 'time') numberFormat = '[h]:mm:ss';
  else if (STATISTICS.includes(total) && (numberFormat === '0' || numberFormat === whole)) numberFormat += '.00';
  return mergeStyles(style, theme === 'report' ? REPORT_LOOK.total : undefined, { numberFormat, font: { bold: true } });
}

function totalResult(plan: ColumnPlan, total: TotalFunction, rows: number, hasNullText: boolean): Formula['result'] {
  const { field, scanner } = plan;
  if (field.computed && total === 'count') return rows;
  // A formula without a stored result leaves its total unknown too.
  if (field.computed && scanner.values < rows) return undefined;
  if (total === 'count' && hasNullText) return rows;
  const result = scanner.totals?.result(total);
  const { most, noisy } = scanner.places;
  // Amounts that nearly cancel out leave binary noise, though their sum has no more places than they do.
  const isExact = total === 'sum' && !noisy && plan.types.every((type) => !TIME_TYPES.has(type));
  return isExact && typeof result === 'number' ? Number(result.toFixed(most)) + 0 : result;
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
  const reference = facts.named ? tableColumnReference(table.name, name) : formatRange(cells);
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
