import {
  aBoolean,
  aNumber,
  anInteger,
  booleanOr,
  type Check,
  type Checks,
  oneOf,
  satisfying,
  shape,
} from '../../core/index.js';
import { checkColor } from './color.js';
import { checkNumberFormat } from './number-format.js';
import {
  type Alignment,
  BORDER_STYLES,
  type BorderLine,
  type Borders,
  FILL_PATTERNS,
  type Fill,
  type Font,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  SCRIPTS,
  type Style,
  UNDERLINES,
  VERTICAL_ALIGNMENTS,
} from './style.js';

/** A string that `short` accepts, or anything else that `long` does. */
export function shorthand(short: Check, long: Check): Check {
  return (value, name) => (typeof value === 'string' ? short : long)(value, name);
}

export const FONT_CHECKS: Checks<Font> = {
  name: satisfying('a name of 1 to 31 characters', (name) => typeof name === 'string' && /^\P{Cc}{1,31}$/u.test(name)),
  size: aNumber(1, 409),
  color: checkColor,
  bold: aBoolean,
  italic: aBoolean,
  underline: booleanOr(oneOf(UNDERLINES)),
  strike: aBoolean,
  outline: aBoolean,
  shadow: aBoolean,
  script: oneOf(SCRIPTS),
  family: anInteger(0, 14),
  charset: anInteger(0, 255),
};

export const ALIGNMENT_CHECKS: Checks<Alignment> = {
  horizontal: oneOf(HORIZONTAL_ALIGNMENTS),
  vertical: oneOf(VERTICAL_ALIGNMENTS),
  wrap: aBoolean,
  indent: anInteger(0, 250),
  rotation: shorthand(oneOf(['stacked']), anInteger(-90, 90)),
  shrink: aBoolean,
  justifyLastLine: aBoolean,
  readingOrder: oneOf(READING_ORDERS),
};

const FILL_CHECKS: Checks<Fill> = { pattern: oneOf(FILL_PATTERNS), color: checkColor, background: checkColor };
const LINE_CHECKS: Checks<BorderLine> = { style: oneOf(BORDER_STYLES), color: checkColor };
const checkLine = shorthand(LINE_CHECKS.style, shape(LINE_CHECKS));
const BORDER_CHECKS: Checks<Borders> = {
  all: checkLine,
  top: checkLine,
  right: checkLine,
  bottom: checkLine,
  left: checkLine,
  diagonalUp: checkLine,
  diagonalDown: checkLine,
};

export const checkFont: Check = shape(FONT_CHECKS);

const STYLE_CHECKS: Checks<Style> = {
  numberFormat: checkNumberFormat,
  font: checkFont,
  fill: shorthand(checkColor, shape(FILL_CHECKS)),
  border: shorthand(LINE_CHECKS.style, shape(BORDER_CHECKS)),
  alignment: shape(ALIGNMENT_CHECKS),
  locked: aBoolean,
  hidden: aBoolean,
};

export const checkStyle: Check = shape(STYLE_CHECKS);
