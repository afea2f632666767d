import {
  type Alignment,
  BORDER_STYLES,
  type CellFormat,
  FILL_PATTERNS,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
  SCRIPTS,
  UNDERLINES,
  VERTICAL_ALIGNMENTS,
} from '../../../sheet/index.js';
import { choiceOf, numberedFormat, storedRotation, type XmlElement } from '../../shared/index.js';
import { type ColorReader, colorReader } from './colors.js';
import { unescapeText } from './string-item.js';

export interface DecodedStyles {
  /** By a cell's `s` attribute. */
  formats: CellFormat[];
  /** The first font, which column widths are measured in. */
  baseFont?: ResolvedFont;
  color: ColorReader;
  /** Reads a `font`, or a run's `rPr`. */
  font(element: XmlElement): ResolvedFont;
}

function readFont(font: XmlElement, color: ColorReader): ResolvedFont {
  const has = (name: string): boolean => font.child(name)?.flag('val', true) ?? false;
  const underline = font.child('u');
  return {
    name: (font.child('name') ?? font.child('rFont'))?.get('val'),
    size: font.child('sz')?.number('val'),
    color: color(font.child('color')),
    bold: has('b'),
    italic: has('i'),
    underline: underline && choiceOf(UNDERLINES, underline.get('val') ?? 'single'),
    strike: has('strike'),
    outline: has('outline'),
    shadow: has('shadow'),
    script: choiceOf(SCRIPTS, font.child('vertAlign')?.get('val')),
    family: font.child('family')?.number('val'),
    charset: font.child('charset')?.number('val'),
  };
}

function readFill(fill: XmlElement, color: ColorReader): ResolvedStyle['fill'] {
  const gradientStart = color(fill.child('gradientFill', 'stop', 'color'));
  if (gradientStart) return { pattern: 'solid', color: gradientStart };
  const element = fill.child('patternFill');
  const pattern = choiceOf(FILL_PATTERNS, element?.get('patternType')) ?? 'none';
  const front = color(element?.child('fgColor'));
  if (pattern === 'solid') return front ? { pattern, color: front } : undefined;
  return { pattern, color: front, background: color(element?.child('bgColor')) };
}

function readBorder(border: XmlElement, color: ColorReader): ResolvedStyle['border'] {
  const line = (name: string): ResolvedLine | undefined => {
    const style = choiceOf(BORDER_STYLES, border.child(name)?.get('style'));
    return style && { style, color: color(border.child(name, 'color')) };
  };
  return {
    top: line('top'),
    right: line('right') ?? line('end'),
    bottom: line('bottom'),
    left: line('left') ?? line('start'),
    diagonalUp: border.flag('diagonalUp') ? line('diagonal') : undefined,
    diagonalDown: border.flag('diagonalDown') ? line('diagonal') : undefined,
  };
}

function readAlignment(alignment: XmlElement): Alignment {
  return {
    horizontal: choiceOf(HORIZONTAL_ALIGNMENTS, alignment.get('horizontal')),
    vertical: choiceOf(VERTICAL_ALIGNMENTS, alignment.get('vertical')),
    wrap: alignment.flag('wrapText'),
    indent: alignment.number('indent'),
    rotation: storedRotation(alignment.number('textRotation') ?? 0),
    shrink: alignment.flag('shrinkToFit'),
    justifyLastLine: alignment.flag('justifyLastLine'),
    readingOrder: READING_ORDERS[alignment.number('readingOrder') ?? 0],
  };
}

/** The items of a list. Some producers wrap one in `mc:AlternateContent`, whose fallback is the standard form. */
function itemsOf(root: XmlElement | undefined, list: string): XmlElement[] {
  return (root?.child(list)?.children ?? []).map((item) =>
    item.name === 'AlternateContent' ? (item.child('Fallback')?.children[0] ?? item) : item,
  );
}

export function readStyles(root: XmlElement | undefined, theme: XmlElement | undefined): DecodedStyles {
  const color = colorReader(theme, root);
  const codes = new Map(itemsOf(root, 'numFmts').map((item) => [item.number('numFmtId'), item.get('formatCode')]));
  const fonts = itemsOf(root, 'fonts').map((font) => readFont(font, color));
  const fills = itemsOf(root, 'fills').map((fill) => readFill(fill, color));
  const borders = itemsOf(root, 'borders').map((border) => readBorder(border, color));
  const formats = itemsOf(root, 'cellXfs').map((xf) => {
    const id = xf.number('numFmtId') ?? 0;
    const alignment = xf.child('alignment');
    const style = {
      font: fonts[xf.number('fontId') ?? 0],
      fill: fills[xf.number('fillId') ?? 0],
      border: borders[xf.number('borderId') ?? 0],
      alignment: alignment && readAlignment(alignment),
      locked: xf.child('protection')?.flag('locked', true),
      hidden: xf.child('protection')?.flag('hidden'),
    };
    return numberedFormat(style, id, unescapeText(codes.get(id) ?? ''));
  });
  return { formats, baseFont: fonts[0], color, font: (element) => readFont(element, color) };
}
