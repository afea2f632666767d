import {
  type CellFormat,
  cellFormat,
  cutText,
  PLAIN_FORMAT,
  type ResolvedFont,
  type ResolvedStyle,
  resolveStyle,
  usableFormatCode,
} from '../../../sheet/index.js';

/** The colours that an index stands for, unless the file has its own. Indexes 8 to 63 are the palette. */
export const INDEXED_COLORS: readonly string[] = (
  '000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF 000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF ' +
  '800000 008000 000080 808000 800080 008080 C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF ' +
  '000080 FF00FF FFFF00 00FFFF 800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 ' +
  '3366FF 33CCCC 99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333'
)
  .split(' ')
  .map((hex) => `#${hex}`);

/** Degrees as XLS and XLSX store them: 91 to 180 turn clockwise, and 255 stacks the letters. */
export function storedRotation(code: number): number | 'stacked' | undefined {
  if (code === 255) return 'stacked';
  if (!(Number.isInteger(code) && code > 0 && code <= 180)) return undefined;
  return code > 90 ? 90 - code : code;
}

/** A copy without what is unset, or nothing if nothing is left. */
export function withoutUnset<T extends object>(object: T): T | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined && value !== false);
  return entries.length === 0 ? undefined : (Object.fromEntries(entries) as T);
}

function within(value: number | undefined, min: number, max: number): number | undefined {
  return value !== undefined && value >= min && value <= max ? value : undefined;
}

function validFont(font: ResolvedFont): ResolvedFont {
  const name = cutText(font.name?.replace(/\p{Cc}/gu, '') ?? '', 31) || undefined;
  const own = name !== undefined && name !== 'Calibri';
  return {
    ...font,
    name,
    size: within(font.size, 1, 409),
    family: own ? within(Math.floor(font.family ?? 0), 1, 5) : undefined,
    charset: own ? within(Math.floor(font.charset ?? 0), 2, 255) : undefined,
  };
}

function fontChanges(stored: ResolvedFont): ResolvedFont | undefined {
  const font = validFont(stored);
  return withoutUnset({
    ...font,
    name: font.name === 'Calibri' ? undefined : font.name,
    size: font.size === 11 ? undefined : font.size,
    color: font.color === '#000000' ? undefined : font.color,
  });
}

/** Files spell out every default. This keeps what differs from them, so that a plain cell has the style `{}`. */
export function storedFormat(style: ResolvedStyle): CellFormat {
  const { numberFormat, font, fill, border, alignment } = style;
  const lines = Object.entries(border ?? {}).filter(([, line]) => line && line.style !== 'none');
  const code = /^(?:general)?$/i.test(numberFormat ?? '') ? undefined : numberFormat;
  const changes = withoutUnset({
    numberFormat: code && usableFormatCode(code),
    font: font && fontChanges(font),
    fill: fill && fill.pattern !== 'none' ? withoutUnset(fill) : undefined,
    border: withoutUnset(Object.fromEntries(lines.map(([side, line]) => [side, withoutUnset(line)]))),
    alignment: withoutUnset({
      ...alignment,
      horizontal: alignment?.horizontal === 'general' ? undefined : alignment?.horizontal,
      vertical: alignment?.vertical === 'bottom' ? undefined : alignment?.vertical,
      indent: within(Math.floor(alignment?.indent ?? 0), 1, 250),
      readingOrder: alignment?.readingOrder === 'context' ? undefined : alignment?.readingOrder,
    }),
    hidden: style.hidden,
  });
  if (!changes && !code && style.locked !== false) return PLAIN_FORMAT;
  const format = cellFormat(resolveStyle({ ...changes, locked: style.locked === false ? false : undefined }));
  return changes?.numberFormat === code ? format : { ...format, invalidCode: code };
}

/** The value if it is one of the choices. */
export function choiceOf<Choice extends string>(
  choices: readonly Choice[],
  value: string | undefined,
): Choice | undefined {
  return choices.find((choice) => choice.toLowerCase() === value?.toLowerCase());
}

/** A run's font is laid over its cell's, so it keeps the defaults: they may undo the cell's bold or colour. */
export function runFont(font: ResolvedFont): ResolvedFont {
  return { ...withoutUnset(validFont(font)), bold: font.bold ?? false, italic: font.italic ?? false };
}
