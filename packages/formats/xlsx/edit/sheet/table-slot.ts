import { describeValue, MAX_ROWS, RowcastError, suggest, type Warnings } from '../../../../core/index.js';
import { type CellRange, formatRange, type TableModel } from '../../../../sheet/index.js';
import { type OfficePackage, unescapeText } from '../../decode/index.js';
import type { StyleEdit } from '../book/index.js';
import type { XmlNode } from '../package/index.js';
import { emptyRow, type RawFormula, type RawRow, SharedFormulas, SheetReader } from '../rows/index.js';

/** A table of the source's. */
export interface SourceTable {
  /** The sheet's name in the source. */
  sheet: string;
  part: string;
  table: TableModel;
}

/** A table's range without its header and totals. */
export function dataOf({ range, headerRow, totalsRow }: TableModel): CellRange {
  return { ...range, top: range.top + Number(headerRow), bottom: range.bottom - Number(totalsRow) };
}

const headerKey = (header: string): string => header.trim().toLowerCase();

/** A table whose rows are to be replaced, with the rows that show how new ones must look. */
export class TableSlot {
  readonly source: SourceTable;
  /** Its rows of data as they were. */
  readonly data: CellRange;
  /** By the table's column: the formula of its first row, if it keeps one. */
  readonly formulas: (RawFormula | undefined)[] = [];
  /** By the table's column: its place in the data. */
  readonly fields: (number | undefined)[] = [];
  firstRow: RawRow;
  totalsRow: RawRow | undefined;
  /** The last row of the new data. */
  bottom: number;
  readonly #root: XmlNode;
  readonly #columns: XmlNode[];

  /** `root` is the table's part. */
  constructor(source: SourceTable, root: XmlNode) {
    this.source = source;
    this.data = dataOf(source.table);
    this.firstRow = emptyRow(this.data.top);
    this.bottom = this.data.bottom;
    this.#root = root;
    this.#columns = root.child('tableColumns')?.all('tableColumn') ?? [];
  }

  /** The whole table with its new rows. */
  get range(): CellRange {
    return { ...this.source.table.range, bottom: this.bottom + Number(this.source.table.totalsRow) };
  }

  async readRows(source: OfficePackage, part: string): Promise<void> {
    const { range, totalsRow } = this.source.table;
    const shared = new SharedFormulas();
    for await (const rows of new SheetReader(source.limits, part).read(source.utf8(part))) {
      for (const row of rows) {
        shared.each(row, () => {});
        if (row.index === this.data.top) this.firstRow = row;
        else if (totalsRow && row.index === range.bottom) this.totalsRow = row;
        if (row.index >= (totalsRow ? range.bottom : this.data.top)) return;
      }
    }
  }

  /** The sheet's column under a header. Case and white space at the edges do not count. */
  readonly columnOf = (header: string): number => {
    const { sheet, table } = this.source;
    const names = table.columns.map(({ name }) => name);
    const exact = names.indexOf(header);
    const index = exact >= 0 ? exact : names.map(headerKey).indexOf(headerKey(header));
    if (index >= 0) return this.data.left + index;
    const message = `The table ${table.name} has no column ${describeValue(header)}.${suggest(header, names)} Match it with the column's header option, or leave it out with select.`;
    throw new RowcastError('UNKNOWN_COLUMN', message, { sheet, column: header });
  };

  /** Matches the data's columns with the table's. Data without rows may well have none. */
  take(headers: readonly string[], rows: number, warnings: Warnings): void {
    const { sheet, table } = this.source;
    const places = headers.map((header) => this.columnOf(header) - this.data.left);
    for (const [index, { name }] of table.columns.entries()) {
      const field = places.indexOf(index);
      const place = { sheet, column: name };
      if (field !== places.lastIndexOf(index)) {
        throw new RowcastError(
          'INVALID_OPTION',
          `Two of the data's columns match ${describeValue(name)}. Leave one out with select.`,
          place,
        );
      }
      const calculated = this.#columns[index].child('calculatedColumnFormula');
      const own = this.firstRow.cells[this.data.left + index]?.formula;
      if (calculated?.text) {
        this.formulas[index] = {
          text: unescapeText(calculated.text),
          attributes: new Map(calculated.flag('array') ? [['t', 'array']] : []),
        };
        const message = `The table ${table.name} calculates ${describeValue(name)}, so the data's own values are left out.`;
        if (field >= 0) warnings.add('FEATURE_DROPPED', message, { ...place, topic: 'formula column' });
      } else if (field >= 0) {
        this.fields[index] = field;
      } else if (own) {
        this.formulas[index] = own;
      } else if (headers.length > 0) {
        const message = `The data has nothing for the column ${describeValue(name)} of the table ${table.name}. Add it to the data, if only as NULL, or give another column that header.`;
        throw new RowcastError('UNKNOWN_COLUMN', message, place);
      }
    }
    this.bottom = this.data.top + Math.max(1, rows) - 1;
    if (this.range.bottom < MAX_ROWS) return;
    throw new RowcastError(
      'LIMIT_EXCEEDED',
      `With ${rows} rows the table ${table.name} would pass row ${MAX_ROWS}. Narrow the query.`,
      { sheet },
    );
  }

  /** The style for a column whose first cell has none, from what the table gives to rows that people add. */
  styleOf(index: number, inherited: number, styles: StyleEdit): number {
    const own = this.firstRow.cells[this.data.left + index]?.style ?? inherited;
    const numberFormat = styles.overlayFormat(this.#columns[index].get('dataDxfId'));
    return own === 0 && numberFormat && numberFormat !== 'General' ? styles.derive(0, { numberFormat }) : own;
  }

  /** Moves the range and the filter. What was filtered and sorted by went for the old rows. Says whether any were filtered. */
  resize(): boolean {
    const root = this.#root;
    const filter = root.child('autoFilter');
    const filtered = filter?.all('filterColumn').some((column) => column.children.length > 0) ?? false;
    root.set({ ref: formatRange(this.range), insertRow: undefined });
    filter?.set({ ref: formatRange({ ...this.range, bottom: this.bottom }) });
    for (const column of filter?.all('filterColumn') ?? []) column.remove(() => true);
    filter?.remove((column) => column.name === 'filterColumn' && column.attributes.size === 1);
    for (const owner of [root, filter]) owner?.remove(({ name }) => name === 'sortState');
    return filtered;
  }
}
