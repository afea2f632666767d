export { checkFont, checkStyle, shorthand } from './check-style.js';
export { checkColor, resolveColor } from './color.js';
export { dateFormat } from './date-pattern.js';
export { BUILT_IN_FORMATS, builtInFormatId, checkNumberFormat, resolveNumberFormat } from './number-format.js';
export { type StyleId, StyleRegistry } from './registry.js';
export { mergeStyles, resolveFont, resolveStyle } from './resolve-style.js';
export {
  type Alignment,
  BORDER_STYLES,
  type BorderLine,
  type BorderStyle,
  type Borders,
  type Color,
  FILL_PATTERNS,
  type Fill,
  type FillPattern,
  type Font,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
  type RichRun,
  SCRIPTS,
  type Style,
  UNDERLINES,
  VERTICAL_ALIGNMENTS,
} from './style.js';
