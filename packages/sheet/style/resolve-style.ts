import { RowcastError } from '../../core/index.js';
import { ALIGNMENT_CHECKS, checkStyle, FONT_CHECKS } from './check-style.js';
import { resolveColor } from './color.js';
import { resolveNumberFormat } from './number-format.js';
import type {
  BorderLine,
  BorderStyle,
  Color,
  Font,
  ResolvedFont,
  ResolvedLine,
  ResolvedStyle,
  Style,
} from './style.js';

const FONT_KEYS = Object.keys(FONT_CHECKS);
const ALIGNMENT_KEYS = Object.keys(ALIGNMENT_CHECKS);
const EMPTY: ResolvedStyle = Object.freeze({});
const resolved = new WeakSet<Style>([EMPTY]);

/** A frozen copy with its keys in a fixed order, so that equal styles have equal JSON. Nothing, if it would be empty. */
function compact<T extends object>(fields: T, keys: readonly string[] = Object.keys(fields)): T | undefined {
  const entries = keys.map((key) => [key, fields[key as keyof T]]).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.freeze(Object.fromEntries(entries)) : undefined;
}

const hex = (color: Color | undefined): string | undefined => (color === undefined ? undefined : resolveColor(color));

/** A checked font as writers see it. */
export function resolveFont(font: Font): ResolvedFont {
  const underline = font.underline === true ? 'single' : font.underline || undefined;
  return compact({ ...font, color: hex(font.color), underline }, FONT_KEYS) ?? {};
}

function resolveFill(fill: NonNullable<Style['fill']>): ResolvedStyle['fill'] {
  const { pattern, color, background } = typeof fill === 'string' ? { color: fill } : fill;
  if (pattern !== undefined && pattern !== 'solid') {
    return compact({ pattern, color: hex(color), background: hex(background) });
  }
  // A solid fill shows only one colour, whichever way it was given.
  const shown = hex(color ?? background);
  return (shown ?? pattern) ? compact({ pattern: 'solid' as const, color: shown }) : undefined;
}

function resolveLine(line: BorderStyle | BorderLine | undefined): ResolvedLine | undefined {
  if (line === undefined) return undefined;
  return compact(typeof line === 'string' ? { style: line } : { style: line.style ?? 'thin', color: hex(line.color) });
}

const drawn = (line: ResolvedLine | undefined): line is ResolvedLine => line !== undefined && line.style !== 'none';

function resolveBorder(border: NonNullable<Style['border']>): ResolvedStyle['border'] {
  const sides = typeof border === 'string' ? { all: border } : border;
  const diagonalUp = resolveLine(sides.diagonalUp);
  const diagonalDown = resolveLine(sides.diagonalDown);
  if (drawn(diagonalUp) && drawn(diagonalDown) && JSON.stringify(diagonalUp) !== JSON.stringify(diagonalDown)) {
    throw new RowcastError(
      'INVALID_OPTION',
      'Excel draws both diagonals of a cell alike. Give them one style and colour.',
    );
  }
  return compact({
    top: resolveLine(sides.top ?? sides.all),
    right: resolveLine(sides.right ?? sides.all),
    bottom: resolveLine(sides.bottom ?? sides.all),
    left: resolveLine(sides.left ?? sides.all),
    diagonalUp,
    diagonalDown,
  });
}

/** Checks a style and spells out its shorthands. The result is frozen, and resolving it again costs nothing. */
export function resolveStyle(style: Style): ResolvedStyle {
  if (resolved.has(style)) return style as ResolvedStyle;
  checkStyle(style, 'style');
  const { numberFormat, font, fill, border, alignment, locked, hidden } = style;
  const result =
    compact({
      numberFormat: numberFormat === undefined ? undefined : resolveNumberFormat(numberFormat),
      font: font && compact(resolveFont(font)),
      fill: fill === undefined ? undefined : resolveFill(fill),
      border: border === undefined ? undefined : resolveBorder(border),
      alignment: alignment && compact(alignment, ALIGNMENT_KEYS),
      locked,
      hidden,
    }) ?? EMPTY;
  resolved.add(result);
  return result;
}

function overlay(under: ResolvedStyle, style: Style): ResolvedStyle {
  const over = resolveStyle(style);
  if (under === EMPTY) return over;
  if (over === EMPTY && !style.font) return under;
  const font: Font = { ...under.font, ...over.font };
  if (style.font?.underline === false) font.underline = false;
  const border = { ...under.border, ...over.border };
  if (drawn(border.diagonalUp) && drawn(border.diagonalDown)) {
    border.diagonalUp = border.diagonalDown = over.border?.diagonalDown ?? border.diagonalUp;
  }
  return resolveStyle({ ...under, ...over, font, border, alignment: { ...under.alignment, ...over.alignment } });
}

/** Later styles win: font and alignment field by field, borders side by side, and a fill as a whole. */
export function mergeStyles(...styles: (Style | undefined)[]): ResolvedStyle {
  return styles.reduce<ResolvedStyle>((under, style) => (style === undefined ? under : overlay(under, style)), EMPTY);
}
