import { RowcastError } from '../../../../core/index.js';
import {
  attempt,
  type CellRange,
  formatRange,
  rangeContains,
  rangesOverlap,
  rangeUnion,
  type SheetModel,
  shiftFormula,
  Totals,
  toAddress,
} from '../../../../sheet/index.js';
import type { StyleEdit } from '../book/index.js';
import type { XmlNode } from '../package/index.js';
import type { ReferenceEdit } from '../references/index.js';
import { isFilled, isTrue, type RawCell, type RawRow, type RowCursor } from '../rows/index.js';
import type { Columns } from './columns.js';
import { rangesOf } from './graft-features.js';
import { type Layer, type Restyler, takeFittedHeight } from './layer.js';
import type { TableSlot } from './table-slot.js';

/** Replaces a table's rows. The new ones were written side by side from its first column, in the data's order. */
export class TableLayer implements Layer {
  readonly model: SheetModel;
  readonly wanted: XmlNode;
  readonly rows: RowCursor;
  readonly changed: readonly CellRange[];
  readonly slot: TableSlot;
  readonly #restyler: Restyler;
  readonly #styles: StyleEdit;
  /** By the table's column. */
  readonly #totals: (Totals | undefined)[];
  #bases: number[] = [];
  #formulas: (((offset: number) => string) | undefined)[] = [];
  #wasFiltered = false;

  constructor(given: Pick<Layer, 'model' | 'wanted' | 'rows'>, slot: TableSlot, restyler: Restyler, styles: StyleEdit) {
    const { range, columns } = slot.source.table;
    this.model = given.model;
    this.wanted = given.wanted;
    this.rows = given.rows;
    this.changed = [{ ...rangeUnion(range, slot.range), top: slot.data.top }];
    this.slot = slot;
    this.#restyler = restyler;
    this.#styles = styles;
    this.#totals = columns.map(({ total }, index) => (total && !slot.formulas[index] ? new Totals() : undefined));
  }

  /** Brings the formulas that it repeats or moves in line with the new rows. */
  follow(references: ReferenceEdit): void {
    const { formulas, totalsRow, source } = this.slot;
    const site = { what: `The table ${source.table.name}`, sheet: source.sheet };
    this.#formulas = formulas.map((formula) => {
      if (!formula) return undefined;
      const text = references.update(formula.text, { ...site, usage: 'row' });
      return (attempt(() => shiftFormula(text, 1, 0)) ?? text) === text
        ? () => text
        : (offset) => shiftFormula(text, offset, 0);
    });
    for (const cell of totalsRow?.cells ?? [])
      if (cell?.formula) cell.formula.text = references.update(cell.formula.text, site);
  }

  prepare(frame: XmlNode, columns: Columns, tables: readonly { name: string; range: CellRange }[]): void {
    const { slot } = this;
    const { table } = slot.source;
    const blocks = [
      ...tables
        .filter(({ name }) => name !== table.name)
        .map(({ name, range }) => ({ what: `the table ${name}`, range })),
      ...(frame.child('mergeCells')?.children.flatMap(rangesOf) ?? []).map((range) => ({
        what: 'the merged cells',
        range,
      })),
      ...rangesOf(frame.child('autoFilter')).map((range) => ({ what: "the sheet's filter", range })),
    ];
    const hit = blocks.find(({ range }) => rangesOverlap(range, slot.range) && !rangesOverlap(range, table.range));
    if (hit) throw this.#inTheWay(`${hit.what} (${formatRange(hit.range)})`, hit.range.top);
    this.#bases = table.columns.map((_, index) =>
      slot.styleOf(index, columns.styleOf(slot.data.left + index), this.#styles),
    );
    slot.fields.forEach((field, index) => {
      const layout = field === undefined ? undefined : this.model.columns[slot.data.left + field];
      if (layout) columns.change(slot.data.left + index, layout);
    });
    this.#wasFiltered = slot.resize();
  }

  replaces(row: number, column: number): boolean {
    return rangeContains(this.slot.data, row, column);
  }

  nextRow(after: number): number {
    const { top, bottom } = this.changed[0];
    return after < bottom ? Math.max(top, after + 1) : Infinity;
  }

  paint(row: RawRow): void {
    const { index, cells, attributes } = row;
    const { data, bottom, source, firstRow, totalsRow } = this.slot;
    if (index < data.top || index > this.changed[0].bottom) return;
    const grown = index > source.table.range.bottom;
    const fresh = this.rows.take(index);
    const isTotals = index === bottom + 1 && source.table.totalsRow;
    if (this.#wasFiltered && !grown) attributes.delete('hidden');
    for (let column = data.left; column <= data.right; column++) {
      if (grown && isFilled(cells[column])) throw this.#inTheWay(`the cell ${toAddress(index, column)}`, index);
      if (index <= bottom) cells[column] = this.#dataCell(row, column - data.left, fresh);
      else cells[column] = isTotals ? this.#totalCell(index, column - data.left) : undefined;
    }
    const height = (isTotals ? totalsRow : firstRow)?.attributes;
    if (grown && !attributes.has('ht') && isTrue(height?.get('customHeight'))) {
      attributes.set('ht', height?.get('ht') ?? '15').set('customHeight', '1');
    }
    if (fresh) takeFittedHeight(row, fresh);
  }

  #dataCell(row: RawRow, index: number, fresh: RawRow | undefined): RawCell | undefined {
    const { data, fields, formulas } = this.slot;
    const style = this.#bases[index];
    const text = this.#formulas[index]?.(row.index - data.top);
    if (text !== undefined) {
      const attributes = new Map(formulas[index]?.attributes);
      if (attributes.get('t') === 'array') attributes.set('ref', toAddress(row.index, data.left + index));
      return { style, formula: { text, attributes } };
    }
    const field = fields[index];
    const cell = field === undefined ? undefined : fresh?.cells[data.left + field];
    if (!cell) return style === 0 ? undefined : { style };
    cell.style = this.#restyler.index(style, cell.style);
    const totals = this.#totals[index];
    // SUBTOTAL leaves out hidden rows.
    if (!totals || cell.value === undefined || isTrue(row.attributes.get('hidden'))) return cell;
    if (cell.type === undefined) totals.number(Number(cell.value.slice('<v>'.length, -'</v>'.length)));
    else if (cell.type === 'e') totals.error();
    else totals.other();
    return cell;
  }

  #totalCell(row: number, index: number): RawCell | undefined {
    const { data, source, totalsRow } = this.slot;
    const cell = totalsRow?.cells[data.left + index];
    if (!cell?.formula) return cell;
    const { style, formula } = cell;
    if (formula.attributes.has('ref')) formula.attributes.set('ref', toAddress(row, data.left + index));
    const { total } = source.table.columns[index];
    const result =
      total && /^SUBTOTAL\(\d+,[^()]*(?:\[.*\])?\)$/is.test(formula.text)
        ? this.#totals[index]?.result(total)
        : undefined;
    if (typeof result === 'object') return { style, formula, type: 'e', value: `<v>${result.error}</v>` };
    return { style, formula, value: result === undefined ? undefined : `<v>${result}</v>` };
  }

  #inTheWay(what: string, row: number): RowcastError {
    const { range, source } = this.slot;
    const message = `The table ${source.table.name} needs ${formatRange(range)}, and would grow over ${what}. Make room below it, or narrow the query.`;
    return new RowcastError('OVERLAP', message, { sheet: source.sheet, row });
  }
}
