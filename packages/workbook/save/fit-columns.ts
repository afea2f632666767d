import { MAX_COLUMN_PIXELS } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import {
  type CellRange,
  type ColumnLayout,
  cellPixels,
  charactersToPixels,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_MAX_WIDTH,
  FILTER_BUTTON_PIXELS,
  type StyleId,
} from '../../sheet/index.js';
import {
  isTime,
  type StoredRow,
  type StoredValue,
  settleNumber,
  shownValue,
  timeSerial,
  unpackRow,
} from '../cells/index.js';
import type { CellStyler } from '../sheet/index.js';
import type { SheetState } from '../state/index.js';
import type { RowRuns } from './overlays.js';

const ROWS_PER_BREATH = 256;
const MAX_REMEMBERED = 20_000;
/** General shows up to here without rounding. */
const GENERAL_LENGTH = 11;

/** Seven digits; as a date it is a Wednesday in September, which has the longest names. */
const LIKELY_RESULT = 2_228_244.9;
const LIKELY_SHARE = -1;

type Fit = 'all' | 'dates' | 'none';

/** Without autofit, a column still grows for its dates, as it does in Excel: else they would show as ####. */
function fitOf(sheet: SheetState, column: number): Fit {
  const { pixels, autofit } = sheet.columns[column] ?? {};
  if (pixels !== undefined || autofit === false) return 'none';
  return autofit || sheet.autofit ? 'all' : 'dates';
}

/** Finds the widest cell of each column. */
class Ruler {
  readonly widest: number[] = [];
  readonly #sheet: SheetState;
  readonly #styler: CellStyler;
  readonly #filters: readonly CellRange[];
  readonly #textLimit: number;
  readonly #fits: Fit[] = [];
  readonly #remembered = new Map<string, number>();

  constructor(sheet: SheetState, styler: CellStyler) {
    this.#sheet = sheet;
    this.#styler = styler;
    this.#filters = [
      ...sheet.tables.filter(({ model }) => model.filter).map(({ model }) => model.range),
      sheet.filter ?? [],
    ].flat();
    const { minWidth = 0, maxWidth = Math.max(minWidth, DEFAULT_MAX_WIDTH) } = sheet.autofit ?? {};
    this.#textLimit = charactersToPixels(maxWidth);
  }

  measure(row: StoredRow): void {
    const sheet = this.#sheet;
    const filters = this.#filters.filter(({ top }) => top === row.index);
    for (let column = 0; column < row.values.length; column++) {
      if (row.values[column] === undefined) continue;
      const value = shownValue(row.values[column]);
      this.#fits[column] ??= fitOf(sheet, column);
      if (this.#fits[column] === 'none' || (this.#fits[column] === 'dates' && !isTime(value))) continue;
      const area = sheet.areas.at(row.index, column);
      if (area?.kind === 'merge' && area.range.right > area.range.left) continue;
      const style = this.#styler.styleOf(row, column);
      const settled = settleNumber(value, sheet.book.options.longNumbers);
      let pixels = settled === undefined ? this.#unknownPixels(style) : this.#pixels(settled, style);
      if (filters.some(({ left, right }) => column >= left && column <= right)) pixels += FILTER_BUTTON_PIXELS;
      if (pixels > (this.widest[column] ?? 0)) this.widest[column] = pixels;
    }
  }

  #pixels(value: StoredValue, id: StyleId): number {
    const style = this.#sheet.book.styles.get(id);
    if (typeof value === 'string') return value === '' ? 0 : Math.min(this.#textLimit, cellPixels(value, style));
    if (typeof value === 'number') return this.#numberPixels(value, id);
    if (typeof value === 'boolean') return cellPixels(value, style);
    if (isTime(value)) {
      const serial = timeSerial(value);
      // Digits are equally wide, so a date's minutes and seconds make no difference.
      return this.#remember('serial' in value ? `${id} ${Math.floor(serial * 24)}h` : `${id} ${serial}`, serial, id);
    }
    if (value.kind === 'rich') return Math.min(this.#textLimit, cellPixels(value.runs, style));
    return cellPixels(value.kind === 'error' ? value.error : value.text, style);
  }

  /** A formula without a stored result gets room for a likely one, so that it does not show as ####. */
  #unknownPixels(id: StyleId): number {
    const { numberFormat } = this.#sheet.book.styles.get(id);
    const likely = numberFormat?.includes('%') ? LIKELY_SHARE : LIKELY_RESULT;
    return Math.max(DEFAULT_COLUMN_PIXELS, numberFormat ? this.#numberPixels(likely, id) : 0);
  }

  #numberPixels(value: number, id: StyleId): number {
    const style = this.#sheet.book.styles.get(id);
    const text = String(value);
    if (style.numberFormat === undefined && text.length <= GENERAL_LENGTH && !text.includes('e'))
      return cellPixels(text, style);
    return this.#remember(`${id} ${text}`, value, id);
  }

  /** Rendering a number format is what takes the time. */
  #remember(key: string, value: number, id: StyleId): number {
    if (this.#remembered.size === MAX_REMEMBERED) this.#remembered.clear();
    const pixels = this.#remembered.get(key) ?? cellPixels(value, this.#sheet.book.styles.get(id));
    this.#remembered.set(key, pixels);
    return pixels;
  }
}

/** The sheet's columns with their final widths. The rows are read only if some width depends on them. */
export async function fitColumns(
  sheet: SheetState,
  rows: () => RowRuns,
  styler: CellStyler,
  job: Job,
): Promise<ColumnLayout[]> {
  const columns: ColumnLayout[] = sheet.columns.map(({ autofit: _, ...layout }) => layout);
  const fitsAll = sheet.autofit !== undefined || sheet.columns.some(({ autofit }) => autofit);
  if (!fitsAll && !sheet.hasDates) return columns;
  const ruler = new Ruler(sheet, styler);
  let count = 0;
  for await (const run of rows()) {
    for (const row of run) {
      // A packed row holds no dates.
      if (fitsAll || row.packed === undefined) ruler.measure(unpackRow(row));
      if (++count % ROWS_PER_BREATH === 0) await job.breathe();
    }
  }
  const least = charactersToPixels(sheet.autofit?.minWidth ?? 0);
  ruler.widest.forEach((pixels, column) => {
    if (fitOf(sheet, column) === 'dates' && pixels <= DEFAULT_COLUMN_PIXELS) return;
    columns[column] = {
      ...columns[column],
      pixels: Math.min(MAX_COLUMN_PIXELS, Math.max(least, pixels)),
      fitted: true,
    };
  });
  return columns;
}
