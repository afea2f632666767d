import type { Warnings } from '../../../core/index.js';
import {
  BORDER_STYLES,
  type CellFormat,
  FILL_PATTERNS,
  HORIZONTAL_ALIGNMENTS,
  READING_ORDERS,
  type ResolvedFont,
  type ResolvedLine,
  type ResolvedStyle,
  SCRIPTS,
  VERTICAL_ALIGNMENTS,
} from '../../../sheet/index.js';
import { INDEXED_COLORS, numberedFormat, storedRotation } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { type Dialect, RecordReader } from './record-reader.js';
import { type BiffRecord, eachRecord, reportMalformed } from './records.js';

export interface XlsStyles {
  /** By the index of an XF record. */
  formats: CellFormat[];
  fonts: ResolvedFont[];
  /** By index. The system's own colours are missing. */
  colors: readonly string[];
}

const UNDERLINES: Readonly<Record<number, ResolvedFont['underline']>> = {
  1: 'single',
  2: 'double',
  33: 'singleAccounting',
  34: 'doubleAccounting',
};
const XF_BYTES = 20;
const BIFF5_ROTATIONS = [0, 255, 90, 180];

function bits(value: number, first: number, count: number): number {
  return (value >>> first) & ((1 << count) - 1);
}

/** [MS-XLS] 2.4.122. */
function readFont(record: BiffRecord, dialect: Dialect, colors: readonly string[]): ResolvedFont {
  const { data } = record;
  const reader = new RecordReader(dialect, record, 14);
  return {
    name: reader.text(reader.u8()),
    size: data.readUInt16LE(0) / 20,
    color: colors[data.readUInt16LE(4)],
    bold: data.readUInt16LE(6) >= 600,
    italic: bits(data[2], 1, 1) === 1,
    underline: UNDERLINES[data[10]],
    strike: bits(data[2], 3, 1) === 1,
    outline: bits(data[2], 4, 1) === 1,
    shadow: bits(data[2], 5, 1) === 1,
    script: SCRIPTS[data.readUInt16LE(8) - 1],
    family: data[11],
    charset: data[12],
  };
}

/** The part of an XF record that the two versions pack differently: [MS-XLS] 2.5.20 for BIFF8. */
function readLook(data: Buffer, biff8: boolean, colors: readonly string[]): ResolvedStyle {
  const line = (style: number, color: number): ResolvedLine | undefined =>
    BORDER_STYLES[style] && { style: BORDER_STYLES[style], color: colors[color] };
  const fill = (code: number, both: number): ResolvedStyle['fill'] => {
    const [pattern, color, background] = [
      FILL_PATTERNS[code] ?? 'none',
      colors[bits(both, 0, 7)],
      colors[bits(both, 7, 7)],
    ];
    if (pattern !== 'solid') return { pattern, color, background };
    return color ? { pattern, color } : undefined;
  };
  if (!biff8) {
    const [first, second] = [data.readUInt32LE(8), data.readUInt32LE(12)];
    return {
      alignment: { rotation: storedRotation(BIFF5_ROTATIONS[data[7] & 3]) },
      fill: fill(bits(first, 16, 6), first),
      border: {
        top: line(bits(second, 0, 3), bits(second, 9, 7)),
        right: line(bits(second, 6, 3), bits(second, 23, 7)),
        bottom: line(bits(first, 22, 3), bits(first, 25, 7)),
        left: line(bits(second, 3, 3), bits(second, 16, 7)),
      },
    };
  }
  const [first, second] = [data.readUInt32LE(10), data.readUInt32LE(14)];
  const diagonal = line(bits(second, 21, 4), bits(second, 14, 7));
  return {
    alignment: {
      rotation: storedRotation(data[7]),
      indent: bits(data[8], 0, 4),
      shrink: bits(data[8], 4, 1) === 1,
      justifyLastLine: bits(data[6], 7, 1) === 1,
      readingOrder: READING_ORDERS[bits(data[8], 6, 2)],
    },
    fill: fill(bits(second, 26, 6), data.readUInt16LE(18)),
    border: {
      top: line(bits(first, 8, 4), bits(second, 0, 7)),
      right: line(bits(first, 4, 4), bits(first, 23, 7)),
      bottom: line(bits(first, 12, 4), bits(second, 7, 7)),
      left: line(bits(first, 0, 4), bits(first, 16, 7)),
      diagonalUp: bits(first, 31, 1) ? diagonal : undefined,
      diagonalDown: bits(first, 30, 1) ? diagonal : undefined,
    },
  };
}

function readXf(
  data: Buffer,
  { biff8 }: Dialect,
  { fonts, colors }: XlsStyles,
  codes: ReadonlyMap<number, string>,
): CellFormat {
  const look = readLook(data, biff8, colors);
  const style = {
    ...look,
    font: fonts[data.readUInt16LE(0)],
    alignment: {
      ...look.alignment,
      horizontal: HORIZONTAL_ALIGNMENTS[bits(data[6], 0, 3)],
      wrap: bits(data[6], 3, 1) === 1,
      vertical: VERTICAL_ALIGNMENTS[bits(data[6], 4, 3)],
    },
    locked: bits(data[4], 0, 1) === 1,
    hidden: bits(data[4], 1, 1) === 1,
  };
  return numberedFormat(style, data.readUInt16LE(2), codes.get(data.readUInt16LE(2)));
}

/** What follows the head of a Format record whose length is wrong. Without its code, a date would become a number. */
function salvagedCode({ data }: BiffRecord, { biff8, decode }: Dialect): string {
  return biff8 ? data.toString(data[4] === 1 ? 'utf16le' : 'latin1', 5) : decode(data.subarray(3));
}

export function readStyles(globals: readonly BiffRecord[], dialect: Dialect, warnings: Warnings): XlsStyles {
  const colors = [...INDEXED_COLORS];
  const codes = new Map<number, string>();
  const styles: XlsStyles = { formats: [], fonts: [], colors };
  const { formats, fonts } = styles;
  // No font has the index 4.
  const addFont = (font: ResolvedFont): void => {
    fonts[fonts.length === 4 ? 5 : fonts.length] = font;
  };
  // Fonts and XF records are known by their places, so a malformed one still takes its own.
  const passOver = (record: BiffRecord): boolean => {
    const { type, data } = record;
    if (type === RECORD.Font) addFont({});
    if (type === RECORD.XF) formats.push(readXf(Buffer.concat([data], XF_BYTES), dialect, styles, codes));
    if (type === RECORD.Format && data.length >= 2) codes.set(data.readUInt16LE(0), salvagedCode(record, dialect));
    return reportMalformed(warnings, record);
  };
  const readTables = (record: BiffRecord): void => {
    const reader = new RecordReader(dialect, record);
    if (record.type === RECORD.Format) codes.set(reader.u16(), reader.text(dialect.biff8 ? reader.u16() : reader.u8()));
    if (record.type !== RECORD.Palette) return;
    const count = Math.min(reader.u16(), colors.length - 8);
    for (let i = 0; i < count; i++) colors[8 + i] = `#${reader.bytes(4).toString('hex', 0, 3).toUpperCase()}`;
  };
  const readUses = (record: BiffRecord): void => {
    if (record.type === RECORD.Font) addFont(readFont(record, dialect, colors));
    if (record.type === RECORD.XF) formats.push(readXf(record.data, dialect, styles, codes));
  };
  // The palette comes after the records that use it.
  eachRecord(globals, readTables, passOver);
  eachRecord(globals, readUses, passOver);
  return styles;
}
