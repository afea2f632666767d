import { MAX_COLUMN_PIXELS } from '../../core/index.js';
import {
  cellPixels,
  charactersToPixels,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_MAX_WIDTH,
  FILTER_BUTTON_PIXELS,
  type Formula,
  mergeStyles,
  type ResolvedStyle,
  type SheetModel,
  type TableModel,
} from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import type { SheetOptions } from '../options.js';
import type { ColumnPlan } from './column-plan.js';
import { roomForResults } from './computed-column.js';
import type { Group } from './groups.js';
import { totalPixels, totalStyle } from './totals-row.js';

/** Room before a column's widest value. */
const REPORT_GAP_PIXELS = 12;

export interface MeasuredTable {
  sheet: SheetModel;
  options: SheetOptions;
  model: TableModel;
  columns: readonly ColumnPlan[];
  /** The rows that the look-ahead saw, and whether they are all of this sheet's. */
  rows: number;
  complete: boolean;
  total(index: number): Formula | undefined;
}

/** The width at which a header stands on one line, clear of its filter's button. */
export function headerPixels({ field, headerStyle: style }: ColumnPlan, filter: boolean): number {
  const pixels = cellPixels(field.header, style);
  if (!filter) return pixels;
  const { horizontal } = style.alignment ?? {};
  if (horizontal === 'center') return pixels + 2 * FILTER_BUTTON_PIXELS;
  const flush =
    horizontal === 'right' ? cellPixels(field.header, mergeStyles(style, { alignment: { indent: 0 } })) : pixels;
  return Math.max(pixels, flush + FILTER_BUTTON_PIXELS);
}

function autofit(table: MeasuredTable, index: number): number | undefined {
  const { options, model, columns, rows, complete } = table;
  if (options.autofit === false) return undefined;
  const plan = columns[index];
  const { formula, total, totalLabel } = model.columns[index];
  const seen = plan.widths();
  const texts = [seen.text];
  const values = [seen.values];
  const unknownResults = formula !== undefined && (!complete || plan.scanner.values < rows);
  if (model.headerRow) texts.push(headerPixels(plan, model.filter));
  if (options.nullText && formula === undefined && (!complete || plan.scanner.values < rows)) {
    texts.push(cellPixels(options.nullText, plan.styleOf(TYPE_CODES.text)));
  }
  if (totalLabel) texts.push(cellPixels(totalLabel, totalStyle(plan, undefined, options)));
  if (unknownResults) values.push(roomForResults(plan, complete ? formula : '', columns));
  else if (!complete) values.push(plan.room());
  if (total && unknownResults && complete) values.push(values[1] + charactersToPixels(String(rows).length * 1.5));
  else if (total)
    values.push(totalPixels(complete ? table.total(index)?.result : undefined, totalStyle(plan, total, options)));

  const { minWidth = 0, maxWidth = Math.max(minWidth, DEFAULT_MAX_WIDTH) } =
    typeof options.autofit === 'object' ? options.autofit : {};
  const air = options.theme === 'report' ? REPORT_GAP_PIXELS : 0;
  const text = Math.min(Math.max(...texts), charactersToPixels(maxWidth));
  return Math.min(
    MAX_COLUMN_PIXELS,
    Math.max(text, charactersToPixels(minWidth), ...values.map((pixels) => pixels + air)),
  );
}

/** Enters the columns' widths. One that was set by hand stands, and fitted ones give way to the widest. */
export function fitColumns(table: MeasuredTable): void {
  const { sheet, model, columns } = table;
  for (const [index, { field }] of columns.entries()) {
    const { width, hidden } = field.options;
    const column = { ...sheet.columns[model.range.left + index] };
    if (hidden) column.hidden = true;
    if (column.pixels === undefined || column.fitted) {
      const pixels = width === undefined ? autofit(table, index) : charactersToPixels(width);
      if (width !== undefined) Object.assign(column, { pixels, fitted: false });
      else if (pixels) Object.assign(column, { pixels: Math.max(pixels, column.pixels ?? 0), fitted: true });
    }
    if (Object.keys(column).length > 0) sheet.columns[model.range.left + index] = column;
  }
}

/** Widens the fitted columns under a heading that needs more room than they have together. */
export function fitGroup(sheet: SheetModel, { text, range }: Group, style: ResolvedStyle): void {
  const under = sheet.columns.slice(range.left, range.right + 1).filter((column) => !column?.hidden);
  const lacking = under.reduce(
    (rest, column) => rest - (column?.pixels ?? DEFAULT_COLUMN_PIXELS),
    cellPixels(text, style),
  );
  const fitted = under.filter((column) => column?.fitted);
  for (const column of fitted) if (column?.pixels && lacking > 0) column.pixels += Math.ceil(lacking / fitted.length);
}
