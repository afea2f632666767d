import type { Alignment, ResolvedFont, ResolvedStyle, StyleId } from '../../../sheet/index.js';
import { FAMILIES, LINES, PATTERNS, POSITIONS } from '../style-names.js';
import { type Child, type Element, element, group, optional } from './element.js';

/** The two built-in formats that follow the reader's locale. */
const NAMED_FORMATS = new Map([
  ['m/d/yyyy', 'Short Date'],
  ['m/d/yyyy h:mm', 'General Date'],
]);

export function styleName(style: StyleId): string {
  return style === 0 ? 'Default' : `s${style}`;
}

function capitalize(word: string | undefined): string | undefined {
  return word && word[0].toUpperCase() + word.slice(1);
}

function horizontalName({ horizontal, justifyLastLine }: Alignment): string | undefined {
  if (horizontal === 'general') return undefined;
  if (horizontal === 'centerContinuous') return 'CenterAcrossSelection';
  return horizontal === 'distributed' && justifyLastLine ? 'JustifyDistributed' : capitalize(horizontal);
}

function alignmentElement(alignment: Alignment): Element {
  return element('Alignment', {
    'ss:Horizontal': horizontalName(alignment),
    'ss:Vertical': capitalize(alignment.vertical ?? 'bottom'),
    'ss:Indent': alignment.indent,
    'ss:ReadingOrder': capitalize(alignment.readingOrder),
    'ss:Rotate': alignment.rotation !== 'stacked' && alignment.rotation,
    'ss:VerticalText': alignment.rotation === 'stacked',
    'ss:ShrinkToFit': alignment.shrink,
    'ss:WrapText': alignment.wrap,
  });
}

function borderElements(border: ResolvedStyle['border']): Child[] {
  return POSITIONS.map(([side, position]) => {
    const line = border?.[side];
    if (!line || line.style === 'none') return undefined;
    const [lineStyle, weight] = LINES[line.style];
    return element('Border', {
      'ss:Position': position,
      'ss:LineStyle': lineStyle,
      'ss:Weight': weight,
      'ss:Color': line.color,
    });
  });
}

/** A font that leaves out its name or size is Arial 10, whatever the default style says. */
function fontElement(font: ResolvedFont): Element {
  return element('Font', {
    'ss:FontName': font.name ?? 'Calibri',
    'x:CharSet': font.charset,
    'x:Family': FAMILIES[font.family ?? (font.name === undefined ? 2 : 0)],
    'ss:Size': font.size ?? 11,
    'ss:Color': font.color,
    'ss:Bold': font.bold,
    'ss:Italic': font.italic,
    'ss:StrikeThrough': font.strike,
    'ss:Outline': font.outline,
    'ss:Shadow': font.shadow,
    'ss:Underline': capitalize(font.underline),
    'ss:VerticalAlign': capitalize(font.script),
  });
}

function interiorElement({ pattern, color, background }: NonNullable<ResolvedStyle['fill']>): Child {
  if (pattern === 'none') return undefined;
  return element('Interior', {
    'ss:Color': pattern === 'solid' ? (color ?? '#000000') : (background ?? '#FFFFFF'),
    'ss:Pattern': PATTERNS[pattern],
    'ss:PatternColor': pattern !== 'solid' && (color ?? '#000000'),
  });
}

function isSolid(style: ResolvedStyle): boolean {
  return style.fill?.pattern === 'solid';
}

function styleElement(style: ResolvedStyle, id: StyleId): Element {
  const { numberFormat = 'General' } = style;
  const borders = borderElements(style.border);
  const noBorder = isSolid(style) && !borders.some(Boolean) && { 'ss:Position': 'Bottom', 'ss:LineStyle': 'None' };
  return element('Style', { 'ss:ID': styleName(id), 'ss:Name': id === 0 && 'Normal' }, [
    alignmentElement(style.alignment ?? {}),
    group('Borders', noBorder ? [element('Border', noBorder)] : borders),
    fontElement(style.font ?? {}),
    style.fill && interiorElement(style.fill),
    element('NumberFormat', { 'ss:Format': NAMED_FORMATS.get(numberFormat) ?? numberFormat }),
    optional('Protection', { 'ss:Protected': style.locked === false && 0, 'x:HideFormula': style.hidden }),
  ]);
}

/**
 * LibreOffice 7.4 gives a style that has no number format, border or solid fill those of the style before it. So each
 * names its format, the filled ones come last and name a border, and of the rest those with borders come last.
 */
export function stylesElement(styles: readonly ResolvedStyle[]): Element {
  const ranks = styles.map((style) => (isSolid(style) ? 2 : Number(borderElements(style.border).some(Boolean))));
  const ids = [...styles.keys()].sort((a, b) => ranks[a] - ranks[b]);
  return element(
    'Styles',
    {},
    ids.map((id) => styleElement(styles[id], id)),
  );
}
