import type { ExportData } from '../../../adapters/index.js';
import { invalidOption } from '../../core/index.js';
import type { ChartOptions, ConditionalRule, ImageOptions, SheetSettings, Validation } from '../../sheet/index.js';
import { type At, locate, type RangeLike, toRange, toSpan } from '../addresses.js';
import type { CellStyle, CellValue } from '../cells/index.js';
import { defineName } from '../names.js';
import type { AutofitOptions, SheetState } from '../state/index.js';
import { appendRow } from './append-row.js';
import { addData, type DataOptions } from './data.js';
import { addChart, addConditionalFormat, addImage, addNote, addValidation } from './features.js';
import { type ColumnOptions, type RowOptions, setAutofit, setColumns, setRows } from './layout.js';
import { clearRange, filterRange, mergeRange, styleRange, unmergeRange } from './ranges.js';
import { type CellInfo, readCell } from './read-cell.js';
import { changeSettings } from './settings.js';
import type { TableOptions } from './table-options.js';
import { addTable } from './tables.js';
import { itemsOf, writeCell, writeFrom, writeRow } from './write-cells.js';

type Row = Iterable<CellValue>;

/**
 * One sheet of a workbook. A cell is `'B2'`, or a row and a column from zero. Calls chain, and bad input fails at once.
 * A cell that is written without a style keeps the one that it has.
 */
export class Sheet {
  readonly #state: SheetState;

  /** Sheets come from `workbook.addSheet`. */
  constructor(state: SheetState) {
    this.#state = state;
  }

  get #open(): SheetState {
    this.#state.checkOpen();
    return this.#state;
  }

  get name(): string {
    return this.#state.name;
  }

  /** Its place among the sheets, from zero, or -1 once it has been removed. */
  get index(): number {
    return this.#state.book.sheets.indexOf(this.#state);
  }

  /** A copy of its settings. `set` changes them. */
  get settings(): SheetSettings {
    return structuredClone(this.#state.settings);
  }

  /** The row, from zero, below all that has been written. `appendRow` writes there. */
  get nextRow(): number {
    return this.#state.nextRow;
  }

  /** Writes one cell. Text stays text: only `formula()` and `link()` make formulas and links. */
  write(...parameters: At<[value: CellValue, style?: CellStyle]>): this {
    const [row, column, value, style] = locate(parameters);
    const sheet = this.#state;
    writeFrom(sheet, row, () => writeCell(sheet, row, column, value, sheet.book.styles.idOf(style)));
    return this;
  }

  /** Writes values from a cell to the right. */
  writeRow(...parameters: At<[values: Row, style?: CellStyle]>): this {
    const [row, column, values, style] = locate(parameters);
    return this.writeRows(row, column, [values], style);
  }

  /** Writes values from a cell downwards. */
  writeColumn(...parameters: At<[values: Iterable<CellValue>, style?: CellStyle]>): this {
    const [row, column, values, style] = locate(parameters);
    return this.writeRows(
      row,
      column,
      Array.from(itemsOf(values, 'A column'), (value) => [value]),
      style,
    );
  }

  /** Writes a block, row by row, from its top left cell. */
  writeRows(...parameters: At<[rows: Iterable<Row>, style?: CellStyle]>): this {
    const [top, column, rows, style] = locate(parameters);
    writeFrom(this.#state, top, () => {
      const id = this.#state.book.styles.idOf(style);
      let row = top;
      for (const values of itemsOf(rows, 'The rows')) writeRow(this.#state, row++, column, values, id);
    });
    return this;
  }

  /** Writes a row from column A of `nextRow`. An empty one leaves a gap, and one right under a table extends it. */
  appendRow(values: Row, style?: CellStyle): this {
    appendRow(this.#state, values, style);
    return this;
  }

  appendRows(rows: Iterable<Row>, style?: CellStyle): this {
    for (const values of itemsOf(rows, 'The rows')) this.appendRow(values, style);
    return this;
  }

  /** What a cell holds. It does not see what `addData` and a table's formulas and totals will add when saving. */
  cell(...parameters: At): CellInfo {
    const [row, column] = locate(parameters);
    return readCell(this.#open, row, column);
  }

  /** Lays a style over that of each cell in a range. */
  setStyle(range: RangeLike, style: CellStyle): this {
    const id = this.#open.book.styles.idOf(style ?? invalidOption('A style', 'an object or a name', style));
    styleRange(this.#state, toRange(range), id);
    return this;
  }

  /** Takes away the values, links and styles of a range. */
  clear(range: RangeLike): this {
    clearRange(this.#open, toRange(range));
    return this;
  }

  /** Sets up a row by its index from zero, or rows as Excel labels them: `'3'`, `'2:5'`. */
  setRow(rows: number | string, options: RowOptions): this {
    setRows(this.#open, toSpan(rows, 'row'), options);
    return this;
  }

  /** Sets up a column by its index from zero, or columns as Excel labels them: `'B'`, `'B:D'`. */
  setColumn(columns: number | string, options: ColumnOptions): this {
    setColumns(this.#open, toSpan(columns, 'column'), options);
    return this;
  }

  /** Fits every column without a width of its own to its content, when saving. Cells written later count too. */
  autofit(options: AutofitOptions = {}): this {
    setAutofit(this.#open, options);
    return this;
  }

  /** Joins a range into one cell, which has the value and the style of its top left one. */
  merge(range: RangeLike, value?: CellValue, style?: CellStyle): this {
    mergeRange(this.#open, toRange(range), value, this.#state.book.styles.idOf(style));
    return this;
  }

  /** Splits every merge that a range touches. */
  unmerge(range: RangeLike): this {
    unmergeRange(this.#open, toRange(range));
    return this;
  }

  /** Keeps all above and left of a cell in view. `'A1'` keeps nothing. */
  freeze(...parameters: At): this {
    const [rows, columns] = locate(parameters);
    this.#open.freeze = { rows, columns };
    return this;
  }

  /** Puts filter buttons on a range's first row, or takes them away. Tables have their own. */
  filter(range: RangeLike | false): this {
    filterRange(this.#open, range === false ? undefined : toRange(range));
    return this;
  }

  /** Changes how the sheet is shown, protected and printed. What is left out stays, within `print` too. */
  set(settings: SheetSettings): this {
    changeSettings(this.#open, settings);
    return this;
  }

  /**
   * Makes a range an Excel table, with its header and totals rows. A single cell is the corner of a table as large as
   * its `columns` and `data`. The cells can be written before or after this.
   */
  addTable(range: RangeLike, options: TableOptions = {}): this {
    addTable(this.#open, toRange(range), options);
    return this;
  }

  /** Places a query, a DataFrame or rows at `startAt`, as a table export would. They are streamed when saving. */
  addData(data: ExportData, options: DataOptions = {}): this {
    addData(this.#open, data, options);
    return this;
  }

  /** Where rules disagree, the earlier one wins. */
  addConditionalFormat(range: RangeLike, rules: ConditionalRule | readonly ConditionalRule[]): this {
    addConditionalFormat(this.#open, toRange(range), [rules].flat());
    return this;
  }

  /** Adds a drop-down, or limits what people may type. */
  addValidation(range: RangeLike, validation: Validation): this {
    addValidation(this.#open, toRange(range), validation);
    return this;
  }

  /** Gives a cell a note, which shows while the pointer is on it. It takes the place of one that the cell has. */
  addNote(...parameters: At<[text: string]>): this {
    const [row, column, text] = locate(parameters);
    addNote(this.#open, { row, column }, text);
    return this;
  }

  /** Lays a PNG or JPEG image, from a path or bytes, over the cells from this one on. */
  addImage(...parameters: At<[image: string | URL | Uint8Array, options?: ImageOptions]>): this {
    const [row, column, image, options] = locate(parameters);
    addImage(this.#open, { row, column }, image, options);
    return this;
  }

  addChart(...parameters: At<[options: ChartOptions]>): this {
    const [row, column, options] = locate(parameters);
    addChart(this.#open, { row, column }, options);
    return this;
  }

  /** Names a range, a formula or a constant for this sheet alone. A range without a sheet is on this one. */
  defineName(name: string, meaning: string | number | boolean): this {
    defineName(this.#open.book, name, meaning, this.#state);
    return this;
  }
}
