import { describeValue, MAX_COLUMNS, optionName, RowcastError, suggest, type Warnings } from '../../core/index.js';
import { type CellRange, type ChartModel, formatRange, type SheetModel, toAddress } from '../../sheet/index.js';
import type { TableChart } from '../options.js';
import type { ColumnPlan } from './column-plan.js';
import type { TableLayout } from './table-layout.js';

export const CHART_PIXELS = { width: 480, height: 288, gap: 20 };

export interface ChartedTable {
  sheet: SheetModel;
  layout: TableLayout;
  columns: readonly ColumnPlan[];
  warnings: Warnings;
}

/** A chart over a table's columns, whose ranges follow the table's end. */
export class TableChartModel {
  readonly model: ChartModel;
  readonly #table: ChartedTable;
  readonly #series: { values: number; categories?: number; name: string; named: boolean; color?: string }[];

  constructor({ series, categories, ...rest }: TableChart, table: ChartedTable) {
    const { sheet, layout, columns } = table;
    const find = (name: string): number => {
      const index = [...(['name', 'header'] as const)]
        .map((key) => columns.findIndex(({ field }) => field[key] === name))
        .find((found) => found >= 0);
      if (index !== undefined) return index;
      const known = columns.map(({ field }) => field.name);
      const message = `A chart names the column ${describeValue(name)}, which the table does not have.${suggest(name, known)}`;
      throw new RowcastError('UNKNOWN_COLUMN', message, { sheet: sheet.name, column: name });
    };
    const given = series.map((each) => (typeof each === 'string' ? { values: each } : each));
    const drawn = given.map(({ values }) => find(values));
    const labels =
      categories === undefined
        ? columns.findIndex(({ field }, index) => !drawn.includes(index) && !field.options.hidden)
        : find(categories);
    this.#series = given.map(({ name, color, categories: own }, index) => ({
      values: drawn[index],
      categories: own === undefined ? (labels < 0 ? undefined : labels) : find(own),
      name: name ?? columns[drawn[index]].field.header,
      named: name !== undefined,
      color,
    }));
    this.#table = table;
    this.model = { ...rest, row: layout.dataTop, column: 0, series: [] };
  }

  /** Says what the chart cannot draw. All rows have been scanned. */
  report(): void {
    const { sheet, columns, warnings } = this.#table;
    const drawn = this.#series.map(({ values }) => values);
    for (const index of new Set([...drawn, ...this.#series.flatMap(({ categories }) => categories ?? [])])) {
      const plan = columns[index];
      const { field, scanner } = plan;
      const isText = scanner.skipped > 0 || scanner.lostValues || plan.facts.longNumbers;
      let message = `Column "${field.name}" holds text, which a chart draws as zero. If it is numbers, give the column ${optionName("the type 'number'")}.`;
      if (field.options.hidden)
        message = `Column "${field.name}" is hidden, and a chart draws only what is shown. Leave hidden out.`;
      else if (!isText || !drawn.includes(index)) continue;
      warnings.add('FEATURE_DROPPED', message, { sheet: sheet.name, column: field.name, topic: 'chart' });
    }
  }

  endAt(bottom: number): void {
    const { left, top, dataTop, header } = this.#table.layout;
    const cells = (index: number): string =>
      formatRange({ top: dataTop, bottom, left: left + index, right: left + index } satisfies CellRange);
    this.model.series = this.#series.map(({ values, categories, name, named, color }) => ({
      values: cells(values),
      categories: categories === undefined ? undefined : cells(categories),
      name: header && !named ? { formula: toAddress(top, left + values) } : name,
      color,
    }));
  }
}

/** Puts charts below one another, in the second column after `right`. */
export function placeCharts(sheet: SheetModel, charts: readonly ChartModel[], right: number): void {
  const row = Math.min(...charts.map((chart) => chart.row));
  let y = 0;
  for (const chart of charts) {
    const { offset, height = CHART_PIXELS.height } = chart;
    y += offset?.y ?? 0;
    Object.assign(chart, { row, column: Math.min(right + 2, MAX_COLUMNS - 1), offset: { x: offset?.x, y } });
    y += height + CHART_PIXELS.gap;
  }
  sheet.charts = [...(sheet.charts ?? []), ...charts];
}
