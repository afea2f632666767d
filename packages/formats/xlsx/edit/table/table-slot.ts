import { describeValue, MAX_ROWS, optionName, RowcastError, suggest, type Warnings } from '../../../../core/index.js';
import { type CellRange, rangeContains, type TableModel } from '../../../../sheet/index.js';
import { xstring } from '../../encode/index.js';
import type { StyleEdit } from '../book/index.js';
import { dataOf } from '../moves/index.js';
import { XmlNode } from '../package/index.js';
import { indexOfHeader } from '../references/index.js';
import type { RawRow } from '../rows/index.js';
import { type ColumnFormula, columnFormula } from './column-formula.js';
import type { TableRows } from './table-rows.js';

const COLUMN_ORDER = ['calculatedColumnFormula', 'totalsRowFormula', 'xmlColumnPr', 'extLst'];

/** A table of the source's. Plain cells that are treated as one have no `part`. */
export interface SourceTable {
  /** The sheet's name in the source. */
  sheet: string;
  part?: string;
  table: TableModel;
}

export interface SlotOptions {
  /** Whether the old rows stay. */
  appends: boolean;
  /** Whether rows get styles of their own, so that the first row need not show the template's. */
  stylesRows?: boolean;
}

/** A table that is to get new rows. Its positions are those of the new file. */
export class TableSlot {
  readonly source: SourceTable;
  /** The table, for a message. */
  readonly what: string;
  readonly appends: boolean;
  /** The whole table with its old rows. */
  readonly table: TableModel;
  readonly data: CellRange;
  /** By the table's column: the formula that it repeats. */
  readonly formulas: (ColumnFormula | undefined)[] = [];
  /** By the table's column: its place in the data. */
  readonly fields: (number | undefined)[] = [];
  /** The source's row that new ones look like. */
  readonly sample: RawRow;
  /** The new rows. */
  readonly rows: CellRange;
  readonly #old: TableRows;
  readonly #stylesRows: boolean;
  readonly #root: XmlNode | undefined;
  readonly #columns: (XmlNode | undefined)[];

  /** `table` is the source's where it stands now, and `root` its part. */
  constructor(source: SourceTable, table: TableModel, root: XmlNode | undefined, old: TableRows, options: SlotOptions) {
    const last = options.appends ? old.last : undefined;
    this.source = source;
    this.what = source.part ? `the table ${table.name}` : `the data of "${source.sheet}"`;
    this.appends = options.appends;
    this.table = table;
    this.data = dataOf(table);
    this.sample = last ?? old.first;
    const top = this.data.top + (last ? last.index + 1 - old.first.index : 0);
    this.rows = { ...this.data, top, bottom: top - 1 };
    this.#old = old;
    this.#stylesRows = options.stylesRows === true;
    this.#root = root;
    this.#columns = root?.child('tableColumns')?.all('tableColumn') ?? [];
  }

  /** The last row of data, new rows included. */
  get bottom(): number {
    return this.appends ? Math.max(this.data.bottom, this.rows.bottom) : this.rows.bottom;
  }

  /** Whether the data's columns go by their order, since the sheet has no headers. */
  get isUnnamed(): boolean {
    return !this.table.headerRow && !this.#root;
  }

  replaces(row: number, column: number): boolean {
    if (!rangeContains(this.rows, row, column)) return false;
    return row !== this.data.top || !this.formulas[column - this.data.left]?.keepsFirst;
  }

  /** The sheet's column under a header. */
  readonly columnOf = (header: string): number => {
    const index = indexOfHeader(this.table, header);
    if (index >= 0) return this.data.left + index;
    const names = this.table.columns.map(({ name }) => name);
    const corner = this.#root ? '' : ` If that is not the header row, give its first cell as ${optionName('startAt')}.`;
    const message = `There is no column ${describeValue(header)} in ${this.what}.${suggest(header, names)} Match it with ${optionName("the column's header option")}, or leave it out with ${optionName('select')}.${corner}`;
    throw new RowcastError('UNKNOWN_COLUMN', message, { sheet: this.source.sheet, column: header });
  };

  /** Matches the data's columns with the table's. Data without rows may well have none. */
  take(headers: readonly string[], rows: number, warnings: Warnings): void {
    const { sheet } = this.source;
    const { what, isUnnamed, table, data } = this;
    if (isUnnamed && headers.length > table.columns.length) {
      const message = `The new rows have ${headers.length} columns, and ${what} has ${table.columns.length}. Leave some out with ${optionName('select')}.`;
      throw new RowcastError('UNKNOWN_COLUMN', message, { sheet });
    }
    const places = headers.map((header, index) => (isUnnamed ? index : this.columnOf(header) - data.left));
    for (const [index, { name }] of table.columns.entries()) {
      const field = places.indexOf(index);
      const place = { sheet, column: name };
      if (field !== places.lastIndexOf(index)) {
        const message = `Two of the data's columns match ${describeValue(name)}. Leave one out with ${optionName('select')}.`;
        throw new RowcastError('INVALID_OPTION', message, place);
      }
      const declared = this.#columns[index]?.child('calculatedColumnFormula');
      if (field < 0 || declared?.text) this.formulas[index] = columnFormula(this.#old, data.left + index, declared);
      else this.fields[index] = field;
      if (field >= 0 && declared?.text) {
        const message = `The table ${table.name} calculates ${describeValue(name)}, so the data's own values are left out.`;
        warnings.add('FEATURE_DROPPED', message, { ...place, topic: 'formula column' });
      } else if (field < 0 && !this.formulas[index] && rows > 0 && !isUnnamed) {
        const message = `The new rows have nothing for the column ${describeValue(name)} of ${what}. Add it to the data, if only as NULL, or give another column that header.`;
        throw new RowcastError('UNKNOWN_COLUMN', message, place);
      }
    }
    this.rows.bottom = this.rows.top + Math.max(Number(!this.appends), rows) - 1;
    if (this.bottom + Number(table.totalsRow) < MAX_ROWS) return;
    const message = `With ${rows} new rows ${what} would pass row ${MAX_ROWS}. Narrow the query.`;
    throw new RowcastError('LIMIT_EXCEEDED', message, { sheet });
  }

  /** Adds rows at the very end that have only the columns' formulas. Their values come from elsewhere. */
  extend(rows: number): void {
    Object.assign(this.rows, { top: this.data.bottom + 1, bottom: this.data.bottom + rows });
    for (const [index, column] of this.#columns.entries()) {
      const declared = column?.child('calculatedColumnFormula');
      if (declared?.text) this.formulas[index] = columnFormula(this.#old, this.data.left + index, declared);
    }
  }

  /** The style for a column's new cells. Where the old ones have none, it is what the table gives to rows that people add. */
  styleOf(index: number, inherited: number, styles: StyleEdit): number {
    // What an earlier export's rowStyle added is no part of the template.
    const weight = (style: number): number => JSON.stringify(styles.look(style)).split(':').length;
    const uses = this.#stylesRows ? [...(this.#old.styles[index] ?? [])] : [];
    const plainest = uses.sort(([a, often], [b, count]) => weight(a) - weight(b) || count - often)[0]?.[0];
    const own = plainest ?? this.sample.cells[this.data.left + index]?.style ?? inherited;
    const numberFormat = styles.overlayFormat(this.#columns[index]?.get('dataDxfId'));
    return own === 0 && numberFormat && numberFormat !== 'General' ? styles.derive(0, { numberFormat }) : own;
  }

  /** Has the table remember a column's formula, as it reads in the first row. */
  declare(index: number, text: string): void {
    const node = new XmlNode('calculatedColumnFormula');
    node.text = xstring(text);
    this.#columns[index]?.replace(node.name, node, COLUMN_ORDER);
  }

  /** What was filtered and sorted by went for the old rows. Says whether any were filtered. */
  resetFilter(): boolean {
    const root = this.#root?.set({ insertRow: undefined });
    if (!root || this.appends) return false;
    const filter = root.child('autoFilter');
    const filtered = filter?.all('filterColumn').some((column) => column.children.length > 0) ?? false;
    for (const column of filter?.all('filterColumn') ?? []) column.remove(() => true);
    filter?.remove((column) => column.name === 'filterColumn' && column.attributes.size === 1);
    for (const owner of [root, filter]) owner?.remove(({ name }) => name === 'sortState');
    return filtered;
  }
}
