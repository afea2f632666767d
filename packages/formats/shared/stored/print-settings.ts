import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import {
  attempt,
  type CellRange,
  columnLetters,
  type DefinedName,
  formatRange,
  PAPER_SIZES,
  type PrintSettings,
  SHEET_SETTING_CHECKS,
  storedRange,
} from '../../../sheet/index.js';
import { parsePageText } from './page-text.js';
import { withoutUnset } from './stored-style.js';

/** As a file states them: defaults included, unchecked, and with the header and footer in Excel's notation. */
export interface StoredPrint extends Omit<PrintSettings, 'header' | 'footer' | 'paper'> {
  header?: string;
  footer?: string;
  paper?: number;
}

/** What the writers give a sheet that has no margins of its own. */
const DEFAULT_MARGINS: Readonly<Record<string, number>> = {
  top: 0.75,
  right: 0.7,
  bottom: 0.75,
  left: 0.7,
  header: 0.3,
  footer: 0.3,
};
/** What Excel gives a sheet of XLS or XML that states none. */
export const OLD_MARGINS = { top: 1, right: 0.75, bottom: 1, left: 0.75, header: 0.5, footer: 0.5 } as const;
/** Whole rows and columns of an XLS sheet end here. */
export const XLS_LAST_ROW = 65_535;
export const XLS_LAST_COLUMN = 255;
const SHEET_PREFIX = /(?:'(?:[^']|'')*'|[^,!'()]+)!|[()]/g;

function isValid(print: PrintSettings): boolean {
  return (
    attempt(() => {
      SHEET_SETTING_CHECKS.print(print, 'print');
      return true;
    }) ?? false
  );
}

function printRanges(names: readonly DefinedName[], unread: Set<string>): PrintSettings {
  const rangesOf = (name: RegExp, most: number): CellRange[] => {
    const formula = names.find((defined) => name.test(defined.name))?.formula;
    if (!formula || formula.includes('#REF!')) return [];
    const ranges = formula.replace(SHEET_PREFIX, '').split(',').map(storedRange);
    if (ranges.length <= most && ranges.every((range) => range !== undefined)) return ranges;
    unread.add('print areas and titles of several ranges or a formula');
    return [];
  };
  const [area] = rangesOf(/^(?:_xlnm\.)?Print_Area$/i, 1);
  const titles = rangesOf(/^(?:_xlnm\.)?Print_Titles$/i, 2);
  const rows = titles.find(({ left, right }) => left === 0 && right >= XLS_LAST_COLUMN);
  const columns = titles.find(({ top, bottom }) => top === 0 && bottom >= XLS_LAST_ROW);
  return {
    area: area && formatRange(area),
    repeatRows: rows && `${rows.top + 1}:${rows.bottom + 1}`,
    repeatColumns: columns && `${columnLetters(columns.left)}:${columnLetters(columns.right)}`,
  };
}

/** What differs from the defaults. `names` are the sheet's own, and `unread` hears of what is left out. */
export function printSettings(
  print: StoredPrint,
  names: readonly DefinedName[],
  unread: Set<string>,
): PrintSettings | undefined {
  const { orientation, paper, margins = {}, pageOrder, fitToPages, scale } = print;
  const pageText = (key: 'header' | 'footer'): PrintSettings['header'] => {
    const text = parsePageText(print[key] ?? '', unread);
    // Our codes for fonts are longer than Excel's, and may not fit.
    if (isValid({ [key]: text })) return text;
    unread.add('fonts in headers and footers');
    return parsePageText(print[key] ?? '', unread, true);
  };
  const breaks = (all: readonly number[] | undefined, limit: number): number[] | undefined => {
    const kept = all?.filter((index) => index > 0 && index < limit);
    return kept?.length ? kept : undefined;
  };
  const wanted: PrintSettings = {
    ...print,
    ...printRanges(names, unread),
    orientation: orientation === 'landscape' ? orientation : undefined,
    paper:
      (Object.keys(PAPER_SIZES) as (keyof typeof PAPER_SIZES)[]).find((name) => PAPER_SIZES[name] === paper) ??
      (paper || undefined),
    margins: withoutUnset(
      Object.fromEntries(Object.entries(margins).filter(([side, inches]) => inches !== DEFAULT_MARGINS[side])),
    ),
    header: pageText('header'),
    footer: pageText('footer'),
    pageOrder: pageOrder === 'overThenDown' ? pageOrder : undefined,
    scale: fitToPages || scale === 100 ? undefined : scale || undefined,
    rowBreaks: breaks(print.rowBreaks, MAX_ROWS),
    columnBreaks: breaks(print.columnBreaks, MAX_COLUMNS),
  };
  const stated = Object.entries(withoutUnset(wanted) ?? {});
  const valid = stated.filter(([key, value]) => isValid({ [key]: value }));
  if (valid.length < stated.length) unread.add("print settings outside Excel's standard choices");
  return withoutUnset(Object.fromEntries(valid));
}
