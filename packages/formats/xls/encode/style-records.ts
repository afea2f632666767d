import {
  type Alignment,
  BORDER_STYLES,
  type Color,
  FILL_PATTERNS,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
  VERTICAL_ALIGNMENTS,
} from '../../../sheet/index.js';
import { paletteIndex } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { bits, record, shortString, u8, u16, u32 } from './fields.js';

const UNDERLINE_CODES = { single: 0x01, double: 0x02, singleAccounting: 0x21, doubleAccounting: 0x22 };
const SCRIPT_CODES = { superscript: 1, subscript: 2 };
const AUTOMATIC_TEXT = 0x7fff;
const AUTOMATIC_FOREGROUND = 0x40;
const AUTOMATIC_BACKGROUND = 0x41;
const STACKED = 0xff;

function colorIndex(color: Color | undefined, automatic: number): number {
  return color === undefined ? automatic : paletteIndex(color);
}

/** [MS-XLS] 2.4.122. */
export function fontRecord(font: ResolvedFont): Buffer {
  return record(
    RECORD.Font,
    u16(Math.round((font.size ?? 11) * 20)),
    u16(bits(false, font.italic, false, font.strike, font.outline, font.shadow)),
    u16(colorIndex(font.color, AUTOMATIC_TEXT), font.bold ? 700 : 400, font.script ? SCRIPT_CODES[font.script] : 0),
    u8(font.underline ? UNDERLINE_CODES[font.underline] : 0),
    u8(font.family ?? (font.name === undefined ? 2 : 0), font.charset ?? 0, 0),
    shortString(font.name ?? 'Calibri'),
  );
}

function alignmentFields({ horizontal = 'general', vertical = 'bottom', rotation = 0, ...rest }: Alignment): Buffer {
  const placing = HORIZONTAL_ALIGNMENTS.indexOf(horizontal) | (VERTICAL_ALIGNMENTS.indexOf(vertical) << 4);
  const angle = rotation === 'stacked' ? STACKED : Math.round(rotation < 0 ? 90 - rotation : rotation);
  return u8(
    placing | (rest.wrap ? 0x08 : 0) | (rest.justifyLastLine ? 0x80 : 0),
    angle,
    (rest.indent ?? 0) | (rest.shrink ? 0x10 : 0) | (READING_ORDERS.indexOf(rest.readingOrder ?? 'context') << 6),
  );
}

function lineCodes(line: ResolvedLine | undefined): { dg: number; icv: number } {
  const dg = BORDER_STYLES.indexOf(line?.style ?? 'none');
  return { dg, icv: dg === 0 ? 0 : colorIndex(line?.color, AUTOMATIC_FOREGROUND) };
}

function borderAndFillFields({ border = {}, fill }: ResolvedStyle): Buffer[] {
  const { left, right, top, bottom, diagonalDown, diagonalUp } = border;
  const [l, r, t, b, down, up] = [left, right, top, bottom, diagonalDown, diagonalUp].map(lineCodes);
  const diagonal = down.dg ? down : up;
  const pattern = FILL_PATTERNS.indexOf(fill?.pattern ?? 'none');
  return [
    u16(l.dg | (r.dg << 4) | (t.dg << 8) | (b.dg << 12), l.icv | (r.icv << 7) | (bits(down.dg, up.dg) << 14)),
    u32(t.icv | (b.icv << 7) | (diagonal.icv << 14) | (diagonal.dg << 21) | (pattern << 26)),
    u16(colorIndex(fill?.color, AUTOMATIC_FOREGROUND) | (colorIndex(fill?.background, AUTOMATIC_BACKGROUND) << 7)),
  ];
}

/** [MS-XLS] 2.4.353, with a CellXF that overrides every part of the Normal style. The indent must be at most 15. */
export function cellXfRecord(style: ResolvedStyle, font: number, format: number): Buffer {
  return record(
    RECORD.XF,
    u16(font, format, bits(style.locked !== false, style.hidden)),
    alignmentFields(style.alignment ?? {}),
    u8(0xfc),
    ...borderAndFillFields(style),
  );
}

/** The same with a StyleXF: first the Normal style, then fourteen for outline levels that set only the font. */
export function styleXfRecord(index: number): Buffer {
  return record(
    RECORD.XF,
    u16(0, 0, 0xfff5),
    alignmentFields({}),
    u8(index === 0 ? 0 : 0xf4),
    ...borderAndFillFields({}),
  );
}
