import { withoutUndefined } from '../core/index.js';
import { type ColumnOptions, columnsIn, type SheetOptions } from '../export/index.js';
import type { Restyle } from '../formats/xlsx/index.js';
import { formatKind, type ResolvedStyle, resolveNumberFormat } from '../sheet/index.js';
import type { PlacedRequest } from './placements.js';

const isMoment = (code: string): boolean => ['date', 'time'].includes(formatKind(code));

/** Whether a template's format can show a value for which we would choose ours. */
function suits(own: string, ours: string): boolean {
  return ours === '@' || (formatKind(own) !== 'text' && isMoment(own) === isMoment(ours));
}

/** Whether a font is no more than what headers, titles and totals get by default. */
function isEmphasis({ bold, size = 14, ...rest }: NonNullable<ResolvedStyle['font']>): boolean {
  return bold === true && size === 14 && Object.keys(rest).length === 0;
}

/** Adds the number formats that `rowStyle` gives to `formats`, since they are asked for as much as those in the options. */
function notingFormats({ rowStyle }: SheetOptions, formats: Set<string | number>): SheetOptions['rowStyle'] {
  if (!rowStyle) return undefined;
  return (row, index) => {
    const style = rowStyle(row, index);
    if (style && style.numberFormat !== undefined) formats.add(style.numberFormat);
    return style;
  };
}

/** A request for a sheet that exists. `rowFormats` gathers the number formats that its `rowStyle` gives. */
export function withDefaults(
  request: PlacedRequest,
  defaults: SheetOptions,
  rowFormats: Set<string | number>,
): PlacedRequest {
  const rowStyle = notingFormats(request.options, rowFormats);
  return { ...request, keepsLook: true, options: { ...defaults, ...withoutUndefined(request.options), rowStyle } };
}

/** A cell keeps the template's look. Over it goes what the options ask for, and a format where the cell's would mislead. */
export function templateLook(tables: readonly SheetOptions[], rowFormats: Iterable<string | number>): Restyle {
  const columns = tables.flatMap((options): ColumnOptions[] => [
    { style: options.style, headerStyle: options.headerStyle },
    ...columnsIn(options),
  ]);
  const formats = [
    ...rowFormats,
    ...columns.flatMap((column) => [column?.numberFormat, column?.style?.numberFormat]),
    ...tables.flatMap(({ formats }) => Object.values(formats || {})),
  ];
  const asked = new Set(formats.flatMap((format) => (format === undefined ? [] : resolveNumberFormat(format))));
  const fontAsked =
    tables.some(({ rowStyle }) => rowStyle) ||
    columns.some((column) => column?.style?.font ?? column?.headerStyle?.font);
  return ({ numberFormat, font, ...rest }, base) => {
    const own = base.numberFormat;
    const keepsFormat =
      numberFormat === undefined || (own !== undefined && !asked.has(numberFormat) && suits(own, numberFormat));
    const keepsFont = font && !fontAsked && isEmphasis(font) && (base.font?.bold || base.font?.color || base.fill);
    return {
      change: { ...rest, numberFormat: keepsFormat ? undefined : numberFormat, font: keepsFont ? undefined : font },
    };
  };
}
