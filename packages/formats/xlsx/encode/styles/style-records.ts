import {
  type Alignment,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
} from '../../../../sheet/index.js';
import { argb, element, optional, valued, whenTrue, xstring } from '../markup.js';

const STACKED_ROTATION = 255;
const SWISS_FAMILY = 2;

function colorXml(name: string, color: string | undefined): string {
  return color === undefined ? '' : element(name, { rgb: argb(color) });
}

/** Where a font is laid over another, an effect may have to be turned off. */
function effects(font: ResolvedFont, overlay: boolean): string {
  const effect = (name: string, on: boolean | undefined): string =>
    on ? element(name) : overlay ? valued(name, on) : '';
  return [
    effect('b', font.bold),
    effect('i', font.italic),
    effect('strike', font.strike),
    effect('outline', font.outline),
    effect('shadow', font.shadow),
    font.underline === 'single' ? '<u/>' : valued('u', font.underline),
    valued('vertAlign', font.script),
  ].join('');
}

function wholeFont(tag: string, nameTag: string, font: ResolvedFont): string {
  return element(
    tag,
    {},
    effects(font, false),
    valued('sz', font.size ?? 11),
    colorXml('color', font.color) || '<color theme="1"/>',
    valued(nameTag, xstring(font.name ?? 'Calibri')),
    valued('family', font.family ?? (font.name === undefined ? SWISS_FAMILY : undefined)),
    valued('charset', font.charset),
  );
}

export const fontXml = (font: ResolvedFont = {}): string => wholeFont('font', 'name', font);
export const runProperties = (font: ResolvedFont = {}): string => wholeFont('rPr', 'rFont', font);

export function fillXml({ pattern, color, background }: ResolvedStyle['fill'] = { pattern: 'none' }): string {
  const colors = pattern !== 'none' && colorXml('fgColor', color) + colorXml('bgColor', background);
  return element('fill', {}, element('patternFill', { patternType: pattern }, colors));
}

const drawn = (line: ResolvedLine | undefined): ResolvedLine | undefined => (line?.style === 'none' ? undefined : line);

function lineXml(side: string, given: ResolvedLine | undefined): string {
  const line = drawn(given);
  return element(side, { style: line?.style }, line && (colorXml('color', line.color) || '<color auto="1"/>'));
}

export function borderXml(border: ResolvedStyle['border'] = {}): string {
  const [up, down] = [drawn(border.diagonalUp), drawn(border.diagonalDown)];
  return element(
    'border',
    { diagonalUp: whenTrue(up), diagonalDown: whenTrue(down) },
    ...(['left', 'right', 'top', 'bottom'] as const).map((side) => lineXml(side, border[side])),
    lineXml('diagonal', up ?? down),
  );
}

export function alignmentXml(alignment: Alignment = {}): string {
  const { rotation = 0, readingOrder = 'context' } = alignment;
  return optional('alignment', {
    horizontal: alignment.horizontal,
    vertical: alignment.vertical,
    // 91 to 180 stand for 1 to 90 degrees clockwise.
    textRotation: (rotation === 'stacked' ? STACKED_ROTATION : rotation < 0 ? 90 - rotation : rotation) || undefined,
    wrapText: whenTrue(alignment.wrap),
    indent: alignment.indent || undefined,
    justifyLastLine: whenTrue(alignment.justifyLastLine),
    shrinkToFit: whenTrue(alignment.shrink),
    readingOrder: READING_ORDERS.indexOf(readingOrder) || undefined,
  });
}

export function protectionXml({ locked, hidden }: ResolvedStyle): string {
  return optional('protection', { locked: locked === false ? false : undefined, hidden: whenTrue(hidden) });
}

/** A `<dxf>`: only what a style changes. `numberFormat` is its `<numFmt>`, if any. */
export function overlayXml(style: ResolvedStyle, numberFormat: string): string {
  const { font, fill, border } = style;
  // Here a solid fill shows its background colour, unlike in a cell's own style.
  const shown = fill?.pattern === 'solid' ? { ...fill, background: fill.color } : fill;
  return element(
    'dxf',
    {},
    font &&
      optional(
        'font',
        {},
        effects(font, true),
        valued('sz', font.size),
        colorXml('color', font.color),
        valued('name', xstring(font.name)),
      ),
    numberFormat,
    shown && fillXml(shown),
    alignmentXml(style.alignment),
    border && borderXml(border),
    protectionXml(style),
  );
}
