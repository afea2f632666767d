import type { CellRange, ResolvedStyle, SheetModel, StyleRegistry } from '../../../../sheet/index.js';
import type { StyleEdit } from '../book/index.js';
import type { XmlNode } from '../package/index.js';
import type { RawRow, RowCursor } from '../rows/index.js';
import type { Columns } from './columns.js';

/** What to lay over a cell that looks like `base`, when it is written in `style`. With `afresh` the cell's own style goes first. */
export type Restyle = (style: ResolvedStyle, base: ResolvedStyle) => { change: ResolvedStyle; afresh?: boolean };

/** Some new content for a sheet that exists. */
export interface Layer {
  /** What it adds besides cells. */
  readonly model: SheetModel;
  /** The worksheet that the model would make alone, without rows. */
  readonly wanted: XmlNode;
  readonly rows: RowCursor;
  /** Where values change. */
  readonly changed: readonly CellRange[];
  /** Changes the worksheet's frame, and refuses what would break the sheet. `tables` are those that it has so far. */
  prepare(frame: XmlNode, columns: Columns, tables: readonly { name: string; range: CellRange }[]): void;
  /** Whether a cell's old value goes. */
  replaces(row: number, column: number): boolean;
  /** The first row after this one that it has a say in, or Infinity. */
  nextRow(after: number): number;
  paint(row: RawRow): void;
}

/** What has been written for a sheet that exists. */
export type Written = Pick<Layer, 'model' | 'wanted' | 'rows'>;

/** Gives the file's index for one of our styles on top of one of its own. */
export class Restyler {
  readonly #styles: StyleEdit;
  readonly #registry: StyleRegistry;
  readonly #restyle: Restyle;
  readonly #known: number[][] = [];

  constructor(styles: StyleEdit, registry: StyleRegistry, restyle: Restyle) {
    this.#styles = styles;
    this.#registry = registry;
    this.#restyle = restyle;
  }

  index(base: number, style: number): number {
    this.#known[base] ??= [];
    this.#known[base][style] ??= this.#derive(base, style);
    return this.#known[base][style];
  }

  #derive(base: number, style: number): number {
    const { change, afresh } = this.#restyle(this.#registry.list[style], this.#styles.look(base));
    return this.#styles.derive(afresh ? 0 : base, change);
  }
}

/** A row that is new, or that Excel sizes, takes the height that its new text needs. */
export function takeFittedHeight(row: RawRow, fresh: RawRow): void {
  const height = fresh.attributes.get('ht');
  if (height && !row.attributes.has('ht') && !fresh.attributes.has('customHeight')) row.attributes.set('ht', height);
}
