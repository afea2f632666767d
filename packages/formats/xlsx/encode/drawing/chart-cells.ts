import { MAX_ROWS } from '../../../../core/index.js';
import {
  type ChartModel,
  type ChartRange,
  parseChartRange,
  type SheetModel,
  type SheetWriter,
  sameName,
  type TableModel,
  type WriterContext,
} from '../../../../sheet/index.js';
import { CellRecorder } from './cell-recorder.js';
import { KeptCells } from './kept-cells.js';

/** Room for about a million numbers. */
const BOOK_BYTES = 64 * 1024 * 1024;

const sheetKey = (name: string): string => name.toLowerCase();
/** No sheet's name has a bracket. */
const tableKey = (name: string): string => `[${name.toLowerCase()}`;

function rangesIn({ series, categories }: ChartModel): ChartRange[] {
  const texts = series.flatMap((one) =>
    typeof one === 'string'
      ? one
      : [one.values, one.categories, typeof one.name === 'object' ? one.name.formula : undefined],
  );
  return [categories, ...texts].flatMap((text) => (text === undefined ? [] : parseChartRange(text, 'A chart range')));
}

/** Keeps the cells that a workbook's charts show as they pass, so that the charts can store their values. */
export class ChartCells {
  readonly #context: Pick<WriterContext, 'book' | 'styles'>;
  readonly #budget = { bytes: BOOK_BYTES };
  readonly #charts = new WeakSet<ChartModel>();
  /** By `sheetKey` or `tableKey`. */
  readonly #wanted = new Map<string, ChartRange[]>();
  readonly #sheets = new Map<string, KeptCells>();
  #announced: unknown;

  constructor(context: Pick<WriterContext, 'book' | 'styles'>) {
    this.#context = context;
  }

  /** Asks for the cells of a chart that is on the sheet `home`. */
  want(chart: ChartModel, home: string): void {
    if (this.#charts.has(chart)) return;
    this.#charts.add(chart);
    for (const cells of rangesIn(chart)) {
      const key = 'table' in cells ? tableKey(cells.table) : sheetKey(cells.sheet ?? home);
      if (!this.#wanted.has(key)) this.#wanted.set(key, []);
      this.#wanted.get(key)?.push(cells);
    }
  }

  /** The writer to use for a sheet's rows: `rows` itself, unless a chart shows some of them. */
  record(sheet: SheetModel, rows: SheetWriter): SheetWriter {
    const { book, styles } = this.#context;
    if (book.charts !== this.#announced) for (const { chart, sheet } of book.charts ?? []) this.want(chart, sheet);
    this.#announced = book.charts;
    for (const chart of sheet.charts ?? []) this.want(chart, sheet.name);
    const cells = this.watch(sheet.name, sheet.tables);
    cells.startPass(sheet.columns);
    return cells.isWatched ? new CellRecorder(rows, cells, styles) : rows;
  }

  /** What is kept of a sheet, set to take all that has been asked for so far. */
  watch(sheet: string, tables: readonly TableModel[]): KeptCells {
    const kept = this.of(sheet);
    for (const cells of this.#wanted.get(sheetKey(sheet)) ?? []) if ('range' in cells) kept.watch(cells.range);
    for (const { name, range, headerRow, columns } of tables) {
      for (const cells of this.#wanted.get(tableKey(name)) ?? []) {
        const index = columns.findIndex((column) => 'column' in cells && sameName(column.name, cells.column));
        const left = range.left + index;
        // A table's bottom may not be known yet.
        if (index >= 0) kept.watch({ top: range.top + Number(headerRow), bottom: MAX_ROWS - 1, left, right: left });
      }
    }
    return kept;
  }

  of(sheet: string): KeptCells {
    const kept = this.#sheets.get(sheetKey(sheet)) ?? new KeptCells(this.#budget);
    this.#sheets.set(sheetKey(sheet), kept);
    return kept;
  }
}
