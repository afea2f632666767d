import {
  aBoolean,
  aNumber,
  anInteger,
  type Check,
  invalidOption,
  listOf,
  oneOf,
  RowcastError,
  satisfying,
  shape,
} from '../../core/index.js';
import { shiftFormula } from '../formula/index.js';
import { type Color, checkColor, checkStyle, resolveStyle, type Style } from '../style/index.js';
import { aFiniteNumber, aText, byType, shapeWithOneOf, textOr } from './feature-checks.js';
import { type Calculated, type Comparison, checkFormulaText, comparisonChecks, serialOf } from './operand.js';

/** Each icon set's name in a file, which starts with its number of icons. */
export const ICON_SETS = {
  arrows3: '3Arrows',
  grayArrows3: '3ArrowsGray',
  flags3: '3Flags',
  trafficLights3: '3TrafficLights1',
  rimmedTrafficLights3: '3TrafficLights2',
  signs3: '3Signs',
  circledSymbols3: '3Symbols',
  symbols3: '3Symbols2',
  arrows4: '4Arrows',
  grayArrows4: '4ArrowsGray',
  redToBlack4: '4RedToBlack',
  ratings4: '4Rating',
  trafficLights4: '4TrafficLights',
  arrows5: '5Arrows',
  grayArrows5: '5ArrowsGray',
  ratings5: '5Rating',
  quarters5: '5Quarters',
} as const;

/** A point on a scale: a value, a share of the way from the lowest value to the highest, or a percentile. */
export type Threshold = number | { percent: number } | { percentile: number } | Calculated;

interface Highlight {
  /** Laid over the cell's own style. Excel takes the number format, fill, borders, and font colour and effects. */
  style: Style;
  /** Whether later rules leave a cell alone once this one holds. */
  stopIfTrue?: boolean;
}

const PLAIN_RULES = [
  'aboveAverage',
  'belowAverage',
  'duplicate',
  'unique',
  'blank',
  'notBlank',
  'error',
  'notError',
] as const;

/** Changes how cells look by what they hold. Where rules disagree, the earlier one wins. */
export type ConditionalRule =
  | ({ type: 'cell' } & Comparison<number | string | boolean | Date> & Highlight)
  /** Give one of the four. Case is ignored. */
  | ({ type: 'text'; contains?: string; notContains?: string; startsWith?: string; endsWith?: string } & Highlight)
  /** Written for the range's top left cell, such as `'$C2>100'`. In a table, `'[@Total]>100'` works too. */
  | ({ type: 'formula'; formula: string } & Highlight)
  /** Give `count` or `percent`. */
  | ({ type: 'top' | 'bottom'; count?: number; percent?: number } & Highlight)
  | ({ type: (typeof PLAIN_RULES)[number] } & Highlight)
  | {
      type: 'colorScale';
      /** Two or three, from low to high. Default: red, yellow, green. */
      colors?: readonly Color[];
      /** Default: the lowest value. */
      min?: Threshold;
      /** For three colours. Default: the median. */
      mid?: Threshold;
      /** Default: the highest value. */
      max?: Threshold;
    }
  | { type: 'dataBar'; color?: Color; gradient?: boolean; min?: Threshold; max?: Threshold; hideValue?: boolean }
  | {
      type: 'iconSet';
      /** Default: `'trafficLights3'`. */
      icons?: keyof typeof ICON_SETS;
      /** Where each icon but the first starts, from low to high. Default: equal steps. */
      thresholds?: readonly Threshold[];
      reverse?: boolean;
      hideValue?: boolean;
    };

const checkHighlightStyle: Check = (value, name) => {
  checkStyle(value, name);
  const { font, border, alignment, locked, hidden } = resolveStyle(value as Style);
  const fixed = {
    'font.name': font?.name,
    'font.size': font?.size,
    'font.script': font?.script,
    'border.diagonalUp': border?.diagonalUp,
    'border.diagonalDown': border?.diagonalDown,
    alignment,
    locked,
    hidden,
  };
  for (const [key, given] of Object.entries(fixed)) {
    if (given === undefined) continue;
    const message = `Excel cannot change ${name}.${key} by a condition. Put it in the cells' own style.`;
    throw new RowcastError('INVALID_OPTION', message);
  }
};

const HIGHLIGHT = { style: checkHighlightStyle, stopIfTrue: aBoolean };

const checkCellValue = textOr(
  255,
  satisfying(
    'a number, a string, true, false or a Date from 1900 to 9999',
    (value) => typeof value === 'boolean' || Number.isFinite(value) || Number.isFinite(serialOf(value)),
  ),
);

const checkFixedFormula: Check = (value, name) => {
  const formula = checkFormulaText(value, name);
  if (shiftFormula(formula, 1, 1) !== formula)
    invalidOption(name, 'a formula whose references are absolute, as $B$1 is', value);
};

const checkRelative = shapeWithOneOf({
  percent: aNumber(0, 100),
  percentile: aNumber(0, 100),
  formula: checkFixedFormula,
});
const threshold: Check = (value, name) => (typeof value === 'object' ? checkRelative : aFiniteNumber)(value, name);

const checkColorScale: Check = (value, name) => {
  shape({ colors: listOf(checkColor), min: threshold, mid: threshold, max: threshold })(value, name);
  const { colors, mid } = value as { colors?: Color[]; mid?: Threshold };
  if (!colors || colors.length === 3 || (colors.length === 2 && mid === undefined)) return;
  invalidOption(`The length of ${name}.colors`, mid === undefined ? '2 or 3' : '3 where mid is given', colors.length);
};

const checkIconSet: Check = (value, name) => {
  const checks = { icons: oneOf(Object.keys(ICON_SETS)), thresholds: listOf(threshold) };
  shape({ ...checks, reverse: aBoolean, hideValue: aBoolean })(value, name);
  const { icons = 'trafficLights3', thresholds } = value as { icons?: string; thresholds?: Threshold[] };
  const steps = Number(icons.at(-1)) - 1;
  if (thresholds && thresholds.length !== steps) {
    invalidOption(`The length of ${name}.thresholds`, `${steps} for ${icons}`, thresholds.length);
  }
  const numbers = thresholds?.filter((step) => typeof step === 'number') ?? [];
  if (numbers.some((step, index) => step < numbers[index - 1])) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${name}.thresholds must go from low to high. To reverse the icons, set reverse.`,
    );
  }
};

const part = aText(255);
const checkRank = shapeWithOneOf({ count: anInteger(1, 1000), percent: anInteger(1, 100) }, HIGHLIGHT, ['style']);

export const checkConditionalRule: Check = byType({
  cell: shapeWithOneOf(comparisonChecks(checkCellValue), HIGHLIGHT, ['style']),
  text: shapeWithOneOf({ contains: part, notContains: part, startsWith: part, endsWith: part }, HIGHLIGHT, ['style']),
  formula: shape({ formula: checkFormulaText, ...HIGHLIGHT }, ['formula', 'style']),
  top: checkRank,
  bottom: checkRank,
  ...Object.fromEntries(PLAIN_RULES.map((type) => [type, shape(HIGHLIGHT, ['style'])])),
  colorScale: checkColorScale,
  dataBar: shape({ color: checkColor, gradient: aBoolean, min: threshold, max: threshold, hideValue: aBoolean }),
  iconSet: checkIconSet,
});
