import {
  aBoolean,
  aNumber,
  booleanOr,
  type Check,
  type Checks,
  invalidOption,
  listOf,
  oneOf,
  optionName,
  RowcastError,
  shape,
} from '../../core/index.js';
import type { CellPosition } from '../references.js';
import { type Color, checkColor, checkNumberFormat } from '../style/index.js';
import { parseChartRange } from './chart-range.js';
import { aFiniteNumber, aText } from './feature-checks.js';
import { type Calculated, calculatedOr } from './operand.js';
import { PLACEMENT_CHECKS, type Placement } from './placement.js';

const CHART_TYPES = ['column', 'bar', 'line', 'pie', 'scatter'] as const;
const LEGEND_POSITIONS = ['top', 'right', 'bottom', 'left'] as const;
const MAX_SERIES = 255;

export interface ChartSeries {
  /** One row or column of cells: `'B2:B9'`, `'Data!B2:B9'`, or a table's column as `'Sales[Total]'`. */
  values: string;
  /** Default: the chart's. */
  categories?: string;
  /** Text, or a cell as `{ formula: 'B1' }`. Default for a table's column: its header. */
  name?: string | Calculated;
  color?: Color;
}

export interface ChartAxis {
  title?: string;
  /** `min` and `max` are for an axis of numbers. */
  min?: number;
  max?: number;
  /** Default: that of the cells. */
  numberFormat?: string | number;
  /** Default: on the axis of the values. */
  gridlines?: boolean;
}

/** A chart is 480 by 288 pixels by default. */
export interface ChartOptions extends Placement {
  type: (typeof CHART_TYPES)[number];
  /** A string alone is a series' `values`. A pie has one series. */
  series: readonly (string | ChartSeries)[];
  /** The cells with the labels, or with a scatter chart's x values. */
  categories?: string;
  title?: string;
  /** Default: at the bottom for several series, on the right for a pie, else none. */
  legend?: boolean | (typeof LEGEND_POSITIONS)[number];
  /** For column, bar and line charts. */
  stacked?: boolean | 'percent';
  /** Shows each value, or each slice's share of a pie. */
  dataLabels?: boolean;
  /** The axis of the categories, which a bar chart has at its side. */
  xAxis?: ChartAxis;
  /** The axis of the values. */
  yAxis?: ChartAxis;
  /** The colours of the series in turn, or of a pie's slices. */
  colors?: readonly Color[];
}

export interface ChartModel extends CellPosition, ChartOptions {}

const checkCells: Check = (value, name) => {
  parseChartRange(value, name);
};

const checkValues: Check = (value, name) => {
  const cells = parseChartRange(value, name);
  if ('range' in cells && cells.range.top !== cells.range.bottom && cells.range.left !== cells.range.right) {
    invalidOption(name, 'cells in one row or one column', value);
  }
};

const checkSeries = shape(
  {
    values: checkValues,
    categories: checkCells,
    name: (value, name) => {
      calculatedOr(aText(255))(value, name);
      if (typeof value !== 'string') checkCells((value as Calculated).formula, `${name}.formula`);
    },
    color: checkColor,
  } satisfies Checks<ChartSeries>,
  ['values'],
);

const checkAxis: Check = (value, name) => {
  const checks = { title: aText(255), min: aFiniteNumber, max: aFiniteNumber, gridlines: aBoolean };
  shape({ ...checks, numberFormat: checkNumberFormat } satisfies Checks<ChartAxis>)(value, name);
  const { min = -Infinity, max = Infinity } = value as ChartAxis;
  if (min >= max) throw new RowcastError('INVALID_OPTION', `${name}.min must be below its max of ${max}, not ${min}.`);
};

const checkShape = shape(
  {
    ...PLACEMENT_CHECKS,
    type: oneOf(CHART_TYPES),
    series: listOf((value, name) => (typeof value === 'string' ? checkValues : checkSeries)(value, name)),
    categories: checkCells,
    title: aText(255),
    legend: booleanOr(oneOf(LEGEND_POSITIONS)),
    stacked: booleanOr(oneOf(['percent'])),
    dataLabels: aBoolean,
    xAxis: checkAxis,
    yAxis: checkAxis,
    colors: listOf(checkColor),
  } satisfies Checks<ChartOptions>,
  ['type', 'series'],
);

function misfit({ type, series, stacked, xAxis, yAxis }: ChartOptions): string | undefined {
  if (stacked && (type === 'pie' || type === 'scatter')) return 'stacked';
  if (type === 'pie' && (xAxis || yAxis)) return xAxis ? 'xAxis' : 'yAxis';
  if (type === 'pie' && typeof series[0] !== 'string' && series[0].color) return 'series[0].color';
  if (type !== 'scatter' && (xAxis?.min ?? xAxis?.max) !== undefined)
    return `xAxis.${xAxis?.min === undefined ? 'max' : 'min'}`;
  return undefined;
}

export const checkChartOptions: Check = (value, name) => {
  checkShape(value, name);
  const chart = value as ChartOptions;
  if (chart.type === 'pie' && chart.series.length > 1)
    throw new RowcastError(
      'INVALID_OPTION',
      `${optionName(`${name}.series`)} has ${chart.series.length} series, and a pie chart shows only one.`,
    );
  aNumber(1, MAX_SERIES)(chart.series.length, `The length of ${name}.series`);
  const key = misfit(chart);
  if (key) throw new RowcastError('INVALID_OPTION', `${name}.${key} does not apply to a ${chart.type} chart.`);
};
