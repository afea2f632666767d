import { RowcastError } from '../../core/index.js';
import type { CellPatch } from '../../formats/xlsx/index.js';
import type { Job } from '../../output/index.js';
import { type CellRange, formatRange, rangeContains, type SheetModel, toAddress } from '../../sheet/index.js';
import { emptyRow, MemoryCells, rowEnd, type StoredRow, setRowStyle } from '../cells/index.js';
import { fitColumns } from '../save/index.js';
import { CellStyler, inheritedStyle } from '../sheet/index.js';
import { cellKey, SheetState } from '../state/index.js';
import { ChangedCells } from './changed-cells.js';
import type { Baseline } from './origin.js';
import { changedFields, styleChange } from './style-change.js';

function without(ranges: readonly CellRange[], others: readonly CellRange[]): CellRange[] {
  const known = new Set(others.map((range) => formatRange(range)));
  return ranges.filter((range) => !known.has(formatRange(range)));
}

/** What has been done to an opened sheet, as a sheet of its own that is laid over the file's. */
export class SheetDelta {
  readonly state: SheetState;
  readonly #sheet: SheetState;
  readonly #base: Baseline;
  readonly #changed: ChangedCells;
  readonly #relaid = new Set<number>();

  constructor(sheet: SheetState, base: Baseline) {
    this.state = new SheetState(sheet.book, sheet.name, new MemoryCells());
    this.#sheet = sheet;
    this.#base = base;
    this.#changed = new ChangedCells(sheet, base);
    const { state } = this;
    state.settings = changedFields(sheet.settings, base.settings);
    state.settings.print &&= changedFields(state.settings.print, base.settings.print ?? {});
    state.data = sheet.data;
    state.features = sheet.features;
    state.notes = sheet.notes;
    state.rowOutlineLevels = sheet.rowOutlineLevels;
    if (sheet.freeze !== base.freeze) state.freeze = sheet.freeze;
    if (sheet.filter !== base.filter) state.filter = sheet.filter;
    this.#takeStyles();
    this.#takeValues();
    this.#takeAreas();
  }

  /** Widths depend on all of the sheet's cells, and not only on those that changed. */
  async fit(job: Job): Promise<void> {
    const sheet = this.#sheet;
    this.state.columns = await fitColumns(sheet, () => sheet.cells.packedBatches(), new CellStyler(sheet), job);
  }

  /** `model` is that of `state`, and `blocks` are where its data goes. */
  patch(model: SheetModel, blocks: readonly CellRange[]): CellPatch {
    const [sheet, base] = [this.#sheet, this.#base];
    if (!this.state.freeze && sheet.data.every(({ options }) => options.freeze === undefined)) model.freeze = undefined;
    return {
      restyle: styleChange,
      blocks,
      cells: this.#changed,
      relaid: this.#relaid,
      unmerged: without(base.merges, sheet.areas.ranges('merge')),
      dropsFilter: base.filter !== undefined && sheet.filter === undefined,
      columns: model.columns.map((layout = {}, column) => {
        const [own, old = {}] = [sheet.columns[column], base.columns[column]];
        const style = own?.style === old.style ? undefined : layout.style;
        // A width that autofit was asked for may also be narrower.
        return { ...changedFields(layout, old), style, fitted: layout.fitted && !sheet.autofit && !own?.autofit };
      }),
    };
  }

  #row(index: number): StoredRow {
    return this.#base.cells.peek(index) ?? emptyRow(index);
  }

  #styleOf(row: StoredRow, column: number): number {
    return row.styles?.[column] ?? inheritedStyle(this.#sheet, row, column) ?? 0;
  }

  #put(index: number, column: number, style: number): StoredRow {
    const row = this.state.cells.edit(index);
    setRowStyle(row, column, style);
    this.state.use(index, column, column);
    return row;
  }

  #takeStyles(): void {
    const { cells, columns } = this.#base;
    const restyled = this.#sheet.columns.some((column, index) => column.style !== columns[index]?.style);
    for (const index of restyled ? cells.indexes() : cells.before.keys()) {
      const row = this.#row(index);
      const old = cells.before.get(index) ?? row;
      if (row.layout !== old.layout) {
        this.state.cells.edit(index).layout = row.layout;
        this.#relaid.add(index);
      }
      for (let column = 0; column < Math.max(rowEnd(row), rowEnd(old)); column++) {
        if ((row.values[column] ?? row.styles?.[column] ?? old.styles?.[column]) === undefined) continue;
        const style = this.#styleOf(row, column);
        if (style !== (old.styles?.[column] ?? old.layout?.style ?? columns[column]?.style ?? 0))
          this.#put(index, column, style);
      }
    }
  }

  #takeValues(): void {
    const sheet = this.#sheet;
    const styler = new CellStyler(sheet);
    for (const [index, column] of this.#changed) {
      this.#checkTables(index, column);
      const row = this.#row(index);
      this.#put(index, column, styler.styleOf(row, column)).values[column] = row.values[column];
      const link = sheet.links.get(cellKey(index, column));
      if (link) this.state.links.set(cellKey(index, column), link);
    }
  }

  #takeAreas(): void {
    const { state } = this;
    const [sheet, base] = [this.#sheet, this.#base];
    for (const range of without(sheet.areas.ranges('merge'), base.merges)) {
      state.areas.add({ kind: 'merge', range });
      if (!this.#changed.has(range.top, range.left))
        this.#put(range.top, range.left, this.#styleOf(this.#row(range.top), range.left));
    }
    // A new table takes its headers and totals from its cells, the file's own included.
    state.tables = sheet.tables.filter((table) => !base.tables.includes(table));
    for (const { range } of state.tables.map(({ model }) => model)) {
      state.areas.add({ kind: 'table', range });
      for (let index = range.top; index <= range.bottom; index++) {
        const row = this.#row(index);
        for (let column = range.left; column < Math.min(range.right + 1, rowEnd(row)); column++) {
          if (!this.#changed.has(index, column))
            this.#put(index, column, this.#styleOf(row, column)).values[column] = row.values[column];
        }
      }
    }
  }

  /** A table's part repeats these cells, and formulas know its columns by them. */
  #checkTables(row: number, column: number): void {
    for (const { name, range, headerRow, totalsRow } of this.#base.tables.map(({ model }) => model)) {
      const part =
        headerRow && row === range.top ? 'header' : totalsRow && row === range.bottom ? 'totals row' : undefined;
      if (!part || !rangeContains(range, row, column)) continue;
      const sheet = this.#sheet.name;
      const message = `${toAddress(row, column)} of "${sheet}" is in the ${part} of the file's table ${name}, whose values cannot be changed. Its style can.`;
      throw new RowcastError('UNSUPPORTED', message, { sheet, row });
    }
  }
}
