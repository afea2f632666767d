import { optionName, RowcastError } from '../../../../core/index.js';
import {
  type CellRange,
  formatRange,
  rangeContains,
  rangesOverlap,
  type SheetModel,
  storedRange,
  type TableModel,
} from '../../../../sheet/index.js';
import { dataOf } from '../moves/index.js';
import { prune, rangesOf, type XmlNode } from '../package/index.js';
import { isFilled, isTrue, type RawCell, type RawRow, type RowCursor } from '../rows/index.js';
import type { Columns } from './columns.js';
import { type Layer, type Restyle, type Restyler, takeFittedHeight, type Written } from './layer.js';
import { SHEET_ORDER } from './sheet-order.js';

/** How the cells that are written for a sheet combine with those that it has. */
export interface CellPatch {
  restyle: Restyle;
  /** Blocks of data. Their old values go, also where the data has none. */
  blocks: readonly CellRange[];
  /** Single cells whose values change. Any other that is written blank only gets the style. */
  cells?: { readonly ranges: readonly CellRange[]; has(row: number, column: number): boolean };
  /** The rows whose layout is replaced. */
  relaid?: ReadonlySet<number>;
  unmerged?: readonly CellRange[];
  dropsFilter?: boolean;
  /** Takes the place of the model's columns, with only what changes. */
  columns?: SheetModel['columns'];
}

export function patchReplaces({ blocks, cells }: CellPatch, row: number, column: number): boolean {
  return cells?.has(row, column) || blocks.some((block) => rangeContains(block, row, column));
}

const LAYOUT_ATTRIBUTES = ['customFormat', 'ht', 'hidden', 'customHeight', 'outlineLevel', 'collapsed'];

/** Lays cells over a sheet's own. */
export class CellLayer implements Layer {
  readonly model: SheetModel;
  readonly wanted: XmlNode;
  readonly rows: RowCursor;
  readonly changed: readonly CellRange[];
  readonly #patch: CellPatch;
  readonly #styles: Restyler;
  readonly #tables: readonly TableModel[];
  #columns!: Columns;

  /** `tables` are the source's on this sheet. */
  constructor(given: Written, patch: CellPatch, styles: Restyler, tables: readonly TableModel[]) {
    this.model = given.model;
    this.wanted = given.wanted;
    this.rows = given.rows;
    this.changed = [...patch.blocks, ...(patch.cells?.ranges ?? [])];
    this.#patch = patch;
    this.#styles = styles;
    this.#tables = tables;
  }

  prepare(frame: XmlNode, columns: Columns, tables: readonly { name: string; range: CellRange }[]): void {
    const { model } = this;
    const { blocks, unmerged = [], dropsFilter, columns: layouts = model.columns } = this.#patch;
    const split = new Set(unmerged.map((range) => formatRange(range)));
    prune(frame, (node) => node.name === 'mergeCell' && rangesOf(node).some((range) => split.has(formatRange(range))));
    if (dropsFilter || model.filter) frame.replace('autoFilter', undefined, SHEET_ORDER);

    const added = model.tables.map(({ range }) => range);
    for (const merge of frame.child('mergeCells')?.children.flatMap(rangesOf) ?? []) {
      // One value, such as a title, may go into a merge's own cell.
      const breaking = blocks.filter(({ bottom, right }) => bottom !== merge.top || right !== merge.left);
      this.#refuse(
        [...breaking, ...added],
        merge,
        'the merged cells',
        `Move ${optionName('startAt')}, or unmerge them.`,
      );
    }
    for (const range of rangesOf(frame.child('autoFilter')))
      this.#refuse(added, range, "the sheet's filter", `Set ${optionName('table to false')}.`);
    for (const { name, range } of tables) {
      const own = this.#tables.find((table) => table.name === name);
      const data = own && dataOf({ ...own, range });
      const inside = (block: CellRange): boolean =>
        data !== undefined &&
        rangeContains(data, block.top, block.left) &&
        rangeContains(data, block.bottom, block.right);
      const breaking = [...blocks.filter((block) => !inside(block)), ...added, model.filter ?? []].flat();
      this.#refuse(
        breaking,
        range,
        `the table ${name}`,
        `Move ${optionName('startAt')}, or replace its rows with ${optionName(`intoTable: '${name}'`)}.`,
      );
    }

    this.#columns = columns;
    layouts.forEach((layout, column) => {
      const style = layout?.style === undefined ? undefined : this.#styles.index(columns.styleOf(column), layout.style);
      if (layout) columns.change(column, layout, style);
    });
  }

  nextRow(): number {
    return this.rows.next;
  }

  paint(row: RawRow): void {
    const { index, cells, attributes } = row;
    cells.forEach((cell, column) => {
      if (cell?.formula) this.#checkArray(cell);
      if (cell && isFilled(cell) && this.replaces(index, column)) cells[column] = { style: cell.style };
    });
    const fresh = this.rows.take(index);
    if (!fresh) return;
    const rowStyle = isTrue(attributes.get('customFormat')) ? Number(attributes.get('s') ?? 0) : undefined;
    fresh.cells.forEach((cell, column) => {
      if (!cell) return;
      const old = cells[column];
      const style = this.#styles.index(old?.style ?? rowStyle ?? this.#columns.styleOf(column), cell.style);
      cells[column] = isFilled(cell) || !old ? cell : old;
      cells[column].style = style;
    });
    if (this.#patch.relaid?.has(index)) this.#relay(row, fresh, rowStyle ?? 0);
    else takeFittedHeight(row, fresh);
  }

  replaces(row: number, column: number): boolean {
    return patchReplaces(this.#patch, row, column);
  }

  #relay({ attributes }: RawRow, fresh: RawRow, oldStyle: number): void {
    for (const name of [...LAYOUT_ATTRIBUTES, 's']) attributes.delete(name);
    for (const [name, value] of fresh.attributes) {
      attributes.set(name, name === 's' ? String(this.#styles.index(oldStyle, Number(value))) : value);
    }
  }

  #checkArray({ formula }: RawCell): void {
    const range = formula?.attributes.get('t') === 'array' ? storedRange(formula.attributes.get('ref')) : undefined;
    if (!range || (this.replaces(range.top, range.left) && this.replaces(range.bottom, range.right))) return;
    this.#refuse(
      this.#patch.blocks,
      range,
      'part of the array formula',
      `Cover all of it, or move ${optionName('startAt')}.`,
    );
  }

  #refuse(ranges: readonly CellRange[], other: CellRange, what: string, remedy: string): void {
    const hit = ranges.find((range) => rangesOverlap(range, other));
    if (!hit) return;
    const sheet = this.model.name;
    const message = `On "${sheet}", ${formatRange(hit)} overlaps ${what} (${formatRange(other)}). ${remedy}`;
    throw new RowcastError('OVERLAP', message, { sheet, row: Math.max(hit.top, other.top) });
  }
}
