import {
  type CellFormat,
  cellPixels,
  charactersToPixels,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_MAX_WIDTH,
  type DecodedCell,
  type DecodedRow,
} from '../sheet/index.js';
import type { FlowSheet } from './flow.js';

const MAX_TEXT_PIXELS = charactersToPixels(DEFAULT_MAX_WIDTH);

/** Fits the columns that have no width: to all their values if the source has no widths, and else to their dates, which would show as ####. */
export class ColumnWidths {
  readonly #sheet: FlowSheet;
  readonly #widest: number[] = [];
  /** By column, the shapes of number that have been measured. Digits are equally wide, and formatting is slow. */
  readonly #seen: Map<CellFormat, Set<number>>[] = [];

  constructor(sheet: FlowSheet) {
    this.#sheet = sheet;
  }

  measure(run: readonly DecodedRow[]): void {
    const { fit, headerRow, layout } = this.#sheet;
    for (const { row, cells } of run) {
      if (row < headerRow) continue;
      for (const cell of cells) {
        const { column, stored, type } = cell;
        if (layout.columns[column]?.pixels !== undefined || !(fit || type === 'date')) continue;
        if (typeof stored === 'number' && !this.#isNew(cell, stored)) continue;
        this.#widest[column] = Math.max(
          this.#widest[column] ?? 0,
          Math.min(MAX_TEXT_PIXELS, cellPixels(stored, cell.style)),
        );
      }
    }
  }

  #isNew({ column, type, value, format }: DecodedCell, stored: number): boolean {
    this.#seen[column] ??= new Map();
    const shapes = this.#seen[column].get(format) ?? new Set();
    this.#seen[column].set(format, shapes);
    const digits =
      type === 'number' ? String(stored).length * 400 + String(Math.trunc(stored)).length : Math.floor(stored * 24);
    const shape =
      value instanceof Date
        ? (value.getUTCMonth() * 31 + value.getUTCDate()) * 2 + Number(value.getUTCHours() >= 10)
        : digits;
    return shapes.size < shapes.add(type === 'time' ? String(shape).length : shape).size;
  }

  /** The sheet with its widths, up to the column `right`. */
  apply(right: number): FlowSheet {
    const { layout } = this.#sheet;
    const columns = [...layout.columns];
    for (let column = 0; column <= right; column++) {
      if (columns[column]?.pixels !== undefined) continue;
      const fitted = (this.#widest[column] ?? 0) > (layout.defaultPixels ?? DEFAULT_COLUMN_PIXELS);
      const pixels = fitted ? this.#widest[column] : layout.defaultPixels;
      if (pixels !== undefined && pixels !== DEFAULT_COLUMN_PIXELS)
        columns[column] = { ...columns[column], pixels, fitted };
    }
    return { ...this.#sheet, layout: { ...layout, columns } };
  }
}
