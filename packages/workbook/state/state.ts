import { MAX_COLUMNS, RowcastError, TimeZone } from '../../core/index.js';
import type { FileOptions } from '../../output/index.js';
import {
  type CellRange,
  type ColumnLayout,
  DEFAULT_COLUMN_PIXELS,
  type DocumentProperties,
  type LinkModel,
  type NoteModel,
  type SheetFeatures,
  type SheetModel,
  type SheetSettings,
} from '../../sheet/index.js';
import { type CellStore, StyleBook } from '../cells/index.js';
import type { WorkbookOptions } from '../options.js';
import { Areas } from './areas.js';
import type { AutofitOptions, PlacedData, PlacedTable } from './placed.js';

// A workbook and its sheets hold each other, so they share a file.

export function cellKey(row: number, column: number): number {
  return row * MAX_COLUMNS + column;
}

/** All that a sheet holds. Its style numbers are those of the workbook's `StyleBook`. */
export class SheetState {
  readonly book: BookState;
  name: string;
  settings: SheetSettings = {};
  /** If it was opened from a file. `defaultPixels` is the width of that file's other columns, unless `columns` has it. */
  file: { defaultPixels?: number } | undefined;
  readonly cells: CellStore;
  columns: (ColumnLayout & { autofit?: boolean })[] = [];
  areas = new Areas();
  /** By `cellKey`. */
  links = new Map<number, LinkModel>();
  /** By `cellKey`. */
  notes = new Map<number, NoteModel>();
  tables: PlacedTable[] = [];
  data: PlacedData[] = [];
  features: SheetFeatures = {};
  freeze: SheetModel['freeze'];
  filter: CellRange | undefined;
  autofit: AutofitOptions | undefined;
  /** Holds every cell that was ever written. */
  bounds: CellRange | undefined;
  /** Where `appendRow` writes. */
  nextRow = 0;
  rowOutlineLevels = 0;
  hasDates = false;
  hasFormulas = false;
  /** Why it takes no more changes, as in "it has been removed". */
  closed: string | undefined;

  constructor(book: BookState, name: string, cells?: CellStore) {
    this.book = book;
    this.name = name;
    this.cells = cells ?? book.createCells(this);
  }

  /** A copy of `columns`, in which those in use that have no width of their own have this one. */
  withWidth(columns: SheetState['columns'], pixels: number | undefined): SheetState['columns'] {
    const copy = columns.slice();
    if (!pixels || pixels === DEFAULT_COLUMN_PIXELS) return copy;
    for (let column = 0; column <= (this.bounds?.right ?? -1); column++)
      copy[column] = { ...copy[column], pixels: copy[column]?.pixels ?? pixels };
    return copy;
  }

  checkOpen(): void {
    this.book.checkOpen();
    if (this.closed === undefined) return;
    throw new RowcastError('INVALID_STATE', `The sheet "${this.name}" is closed: ${this.closed}.`, {
      sheet: this.name,
    });
  }

  checkRowOpen(row: number): void {
    const { firstOpenRow } = this.cells;
    if (row >= firstOpenRow) return;
    throw new RowcastError(
      'INVALID_STATE',
      `Row ${row + 1} of "${this.name}" has been flushed, since writing has reached row ${firstOpenRow + 1}. ` +
        'A streaming workbook takes rows from the top down; new Workbook() takes them in any order.',
      { sheet: this.name, row },
    );
  }

  /** Notes that these cells of a row are in use. */
  use(row: number, left: number, right: number): void {
    this.bounds ??= { top: row, left, bottom: row, right };
    const { bounds } = this;
    if (row < bounds.top) bounds.top = row;
    if (row > bounds.bottom) bounds.bottom = row;
    if (left < bounds.left) bounds.left = left;
    if (right > bounds.right) bounds.right = right;
  }

  /** Frees what can be large, even while a caller still holds the sheet. */
  release(): void {
    this.cells.discard();
    this.areas = new Areas();
    this.links = new Map();
    this.notes = new Map();
    this.data = [];
    this.features = {};
  }
}

export interface NameEntry {
  name: string;
  formula: string;
  /** Absent for a global name. */
  sheet?: SheetState;
}

/** All that a workbook holds. The public classes only put a face on it. */
export class BookState {
  readonly options: Omit<WorkbookOptions, 'properties'>;
  readonly zone: TimeZone;
  readonly styles = new StyleBook();
  readonly createCells: (sheet: SheetState) => CellStore;
  sheets: SheetState[] = [];
  names: NameEntry[] = [];
  properties: DocumentProperties;
  /** The saves that are under way. */
  readonly saves = new Set<Promise<unknown>>();
  readonly #destruction = new AbortController();
  /** What every call throws, once the workbook is of no more use. */
  failure: RowcastError | undefined;

  constructor(given: WorkbookOptions, createCells: (sheet: SheetState) => CellStore) {
    const { formats, timeZone, longNumbers, longText, converters, properties } = given;
    this.options = { formats, timeZone, longNumbers, longText, converters };
    this.zone = new TimeZone(timeZone ?? 'UTC');
    this.properties = { ...properties };
    this.createCells = createCells;
  }

  checkOpen(): void {
    if (this.failure) throw this.failure;
    if (this.saves.size > 0) {
      throw new RowcastError('INVALID_STATE', 'The workbook is being saved. Await that before you change it.');
    }
  }

  /** The same options, with a signal that `destroy` fires too. */
  cancellable(options: FileOptions): FileOptions {
    const own = this.#destruction.signal;
    const given = options?.signal;
    return { ...options, signal: given instanceof AbortSignal ? AbortSignal.any([given, own]) : (given ?? own) };
  }

  async destroy(): Promise<void> {
    const reason = new RowcastError('ABORTED', 'The workbook has been destroyed. Make a new one.');
    this.failure ??= reason;
    this.#destruction.abort(reason);
    await Promise.allSettled(this.saves);
    for (const sheet of this.sheets.splice(0)) sheet.release();
    this.names = [];
  }
}
