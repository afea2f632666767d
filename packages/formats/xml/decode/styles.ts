import {
  type Alignment,
  attempt,
  type BorderStyle,
  type CellFormat,
  FILL_PATTERNS,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
  resolveColor,
  resolveNumberFormat,
  SCRIPTS,
  UNDERLINES,
  VERTICAL_ALIGNMENTS,
} from '../../../sheet/index.js';
import { choiceOf, storedFormat, XmlElement } from '../../shared/index.js';
import { FAMILIES, LINES, PATTERNS, POSITIONS } from '../style-names.js';

const HORIZONTAL_NAMES = new Map([
  ['CenterAcrossSelection', 'centerContinuous'],
  ['JustifyDistributed', 'distributed'],
]);

export function colorOf(text: string | undefined): string | undefined {
  return text === undefined ? undefined : attempt(() => resolveColor(text));
}

function readFont(font: XmlElement, inherited: ResolvedFont | undefined): ResolvedFont {
  return {
    name: font.get('FontName') ?? inherited?.name,
    size: font.number('Size') ?? inherited?.size,
    color: colorOf(font.get('Color')),
    bold: font.flag('Bold'),
    italic: font.flag('Italic'),
    underline: choiceOf(UNDERLINES, font.get('Underline')),
    strike: font.flag('StrikeThrough'),
    outline: font.flag('Outline'),
    shadow: font.flag('Shadow'),
    script: choiceOf(SCRIPTS, font.get('VerticalAlign')),
    family: FAMILIES.indexOf(font.get('Family')),
    charset: font.number('CharSet'),
  };
}

function readAlignment(alignment: XmlElement): Alignment {
  const horizontal = alignment.get('Horizontal') ?? '';
  const degrees = Math.round(alignment.number('Rotate') ?? 0);
  return {
    horizontal: choiceOf(HORIZONTAL_ALIGNMENTS, HORIZONTAL_NAMES.get(horizontal) ?? horizontal),
    vertical: choiceOf(VERTICAL_ALIGNMENTS, alignment.get('Vertical')),
    wrap: alignment.flag('WrapText'),
    indent: alignment.number('Indent'),
    rotation: alignment.flag('VerticalText') ? 'stacked' : (Math.abs(degrees) <= 90 && degrees) || undefined,
    shrink: alignment.flag('ShrinkToFit'),
    justifyLastLine: horizontal === 'JustifyDistributed',
    readingOrder: choiceOf(READING_ORDERS, alignment.get('ReadingOrder')),
  };
}

function readLine(border: XmlElement | undefined): ResolvedLine | undefined {
  const distance = (weight: number): number => Math.abs(weight - (border?.number('Weight') ?? 0));
  const [nearest] = Object.entries(LINES)
    .filter(([, [lineStyle]]) => lineStyle === border?.get('LineStyle'))
    .sort(([, a], [, b]) => distance(a[1]) - distance(b[1]));
  return nearest && { style: nearest[0] as BorderStyle, color: colorOf(border?.get('Color')) };
}

function readBorders(borders: XmlElement): ResolvedStyle['border'] {
  const at = (position: string): XmlElement | undefined =>
    borders.children.find((line) => line.get('Position') === position);
  const lines: NonNullable<ResolvedStyle['border']> = Object.fromEntries(
    POSITIONS.map(([side, name]) => [side, readLine(at(name))]),
  );
  return { ...lines, diagonalUp: lines.diagonalUp && (lines.diagonalDown ?? lines.diagonalUp) };
}

function readFill(interior: XmlElement): ResolvedStyle['fill'] {
  const pattern = FILL_PATTERNS.find((name) => PATTERNS[name] === interior.get('Pattern')) ?? 'none';
  const color = colorOf(interior.get('Color'));
  if (pattern !== 'solid') return { pattern, color: colorOf(interior.get('PatternColor')), background: color };
  return color ? { pattern, color } : undefined;
}

/** Each part that a style has replaces that of its parent. */
function readStyle(element: XmlElement, parent: ResolvedStyle): ResolvedStyle {
  const style = { ...parent };
  for (const part of element.children) {
    if (part.name === 'Font') style.font = readFont(part, parent.font);
    else if (part.name === 'Alignment') style.alignment = readAlignment(part);
    else if (part.name === 'Borders') style.border = readBorders(part);
    else if (part.name === 'Interior') style.fill = readFill(part);
    else if (part.name === 'Protection')
      [style.locked, style.hidden] = [part.flag('Protected', true), part.flag('HideFormula')];
    else if (part.name === 'NumberFormat') {
      const code = part.get('Format') ?? '';
      style.numberFormat = attempt(() => resolveNumberFormat(code)) ?? code;
    }
  }
  return style;
}

/** By `ss:ID`. There always is a `Default`. */
export function readStyles(styles: XmlElement | undefined): Map<string, CellFormat> {
  const elements = styles?.all('Style') ?? [];
  const base = readStyle(elements.find((element) => element.get('ID') === 'Default') ?? new XmlElement('Style'), {});
  const known = new Map([['Default', base]]);
  for (const element of elements)
    known.set(element.get('ID') ?? '', readStyle(element, known.get(element.get('Parent') ?? '') ?? base));
  return new Map(Array.from(known, ([id, style]) => [id, storedFormat(style)]));
}
