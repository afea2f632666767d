import { DAY_MS, serialClock } from '../../core/index.js';
import { type CellPosition, type ResolvedStyle, type RichRun, toAddress } from '../../sheet/index.js';
import {
  type CellType,
  emptyRow,
  isFormula,
  type StoredValue,
  settleNumber,
  shownValue,
  textOf,
} from '../cells/index.js';
import { cellKey, type SheetState } from '../state/index.js';
import { CellStyler } from './cell-styler.js';

/** What a cell holds. Changing this changes nothing. */
export interface CellInfo extends CellPosition {
  address: string;
  /** `blank` also stands for a formula without a stored result. */
  type: CellType | 'blank';
  /** A date is a `Date` whose UTC fields show the cell's clock time, a time is a number of days, and an error its text. */
  value: number | string | boolean | Date | null;
  formula?: string;
  link?: { target: string; tip?: string };
  /** The pieces of rich text. */
  runs?: RichRun[];
  /** Its own, or else its row's or its column's, with what a date or a link adds. */
  style: ResolvedStyle;
}

function describe(stored: StoredValue | undefined): Pick<CellInfo, 'type' | 'value' | 'runs'> {
  const value = shownValue(stored);
  if (value === undefined) return { type: 'blank', value: null };
  if (typeof value !== 'object')
    return { type: typeof value === 'string' ? 'text' : (typeof value as CellType), value };
  switch (value.kind) {
    case 'date':
    case 'timestamp':
      return { type: 'date', value: new Date(serialClock(value.serial) + value.milliseconds) };
    case 'time':
    case 'duration':
      return { type: 'time', value: value.milliseconds / DAY_MS };
    case 'error':
      return { type: 'error', value: value.error };
    case 'rich':
      return { type: 'text', value: textOf(value) ?? '', runs: value.runs.map((run) => ({ ...run })) };
    case 'digits':
    case 'unfit':
      return { type: 'text', value: value.text };
  }
}

export function readCell(sheet: SheetState, index: number, column: number): CellInfo {
  sheet.checkRowOpen(index);
  const row = sheet.cells.row(index) ?? emptyRow(index);
  const value = settleNumber(row.values[column], sheet.book.options.longNumbers);
  const style = sheet.book.styles.get(new CellStyler(sheet).styleOf(row, column));
  const cell: CellInfo = { row: index, column, address: toAddress(index, column), ...describe(value), style };
  if (isFormula(value)) cell.formula = value.text;
  const link = sheet.links.get(cellKey(index, column));
  if (link) cell.link = { target: `${link.target ?? ''}${link.location ? `#${link.location}` : ''}`, tip: link.tip };
  return cell;
}
