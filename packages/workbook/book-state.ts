import { RowcastError, TimeZone } from '../core/index.js';
import type { FileOptions } from '../output/index.js';
import type { DocumentProperties } from '../sheet/index.js';
import { type CellStore, StyleBook } from './cells/index.js';
import type { WorkbookOptions } from './options.js';
import type { SheetState } from './sheet/index.js';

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
