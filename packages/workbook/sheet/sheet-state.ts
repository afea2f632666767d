import { MAX_COLUMNS, RowcastError } from '../../core/index.js';
import type {
  CellRange,
  ColumnLayout,
  LinkModel,
  SheetFeatures,
  SheetModel,
  SheetSettings,
} from '../../sheet/index.js';
import type { BookState } from '../book-state.js';
import type { CellStore } from '../cells/index.js';
import { Areas } from './areas.js';
import type { PlacedData } from './data.js';
import type { AutofitOptions } from './layout.js';
import type { PlacedTable } from './tables.js';

export function cellKey(row: number, column: number): number {
  return row * MAX_COLUMNS + column;
}

/** All that a sheet holds. Its style numbers are those of the workbook's `StyleBook`. */
export class SheetState {
  readonly book: BookState;
  name: string;
  settings: SheetSettings = {};
  readonly cells: CellStore;
  columns: (ColumnLayout & { autofit?: boolean })[] = [];
  areas = new Areas();
  /** By `cellKey`. */
  links = new Map<number, LinkModel>();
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
    this.data = [];
    this.features = {};
  }
}
