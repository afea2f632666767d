import { type CellRange, rangeContains, type SheetModel, Totals, toAddress } from '../../../../sheet/index.js';
import type { StyleEdit } from '../book/index.js';
import { dataOf, WHOLE_ROW } from '../moves/index.js';
import { changeText, rangesOf, type XmlNode } from '../package/index.js';
import type { ReferenceEdit } from '../references/index.js';
import { isFilled, isTrue, numberIn, type RawCell, type RawRow, type RowCursor } from '../rows/index.js';
import { type Columns, type Layer, type Restyler, takeFittedHeight, type Written } from '../sheet/index.js';
import { copiedTo } from './column-formula.js';
import type { TableSlot } from './table-slot.js';

/** Gives a table its new rows. They were written side by side from its first column, in the data's order. */
export class TableLayer implements Layer {
  readonly model: SheetModel;
  readonly wanted: XmlNode;
  readonly rows: RowCursor;
  readonly changed: readonly CellRange[];
  readonly slot: TableSlot;
  readonly #restyler: Restyler;
  readonly #styles: StyleEdit;
  /** By the table's column. Absent where the total cannot be known. */
  readonly #totals: (Totals | undefined)[];
  #bases: number[] = [];
  #formulas: (((row: number) => string) | undefined)[] = [];
  #wasFiltered = false;
  #takesRows = false;

  constructor(given: Written, slot: TableSlot, restyler: Restyler, styles: StyleEdit) {
    this.model = given.model;
    this.wanted = given.wanted;
    this.rows = given.rows;
    this.changed = slot.rows.bottom < slot.rows.top ? [] : [slot.rows];
    this.slot = slot;
    this.#restyler = restyler;
    this.#styles = styles;
    this.#totals = slot.table.columns.map(({ total }) => total && new Totals());
  }

  /** Brings the formulas that it repeats in line with the new rows. */
  follow(references: ReferenceEdit): void {
    const { slot } = this;
    const { formulas, source, data } = slot;
    const at = dataOf(source.table);
    const move = references.changes.moves.on(source.sheet).list.find(({ what }) => what === slot.what);
    this.#takesRows = move?.steps[0].left === WHOLE_ROW;
    this.#formulas = formulas.map((formula, index) => {
      if (!formula) return undefined;
      const text = references.update(formula.text, { what: `A column of ${slot.what}`, sheet: source.sheet, at });
      const moved = { text, row: formula.row + data.top - at.top };
      // No row is left to show the next fill how the column goes on.
      if (slot.bottom === data.top && formula.row > at.top) slot.declare(index, copiedTo(moved, data.top));
      return copiedTo(moved, moved.row + 1) === text ? () => text : (row) => copiedTo(moved, row);
    });
  }

  prepare(frame: XmlNode, columns: Columns): void {
    const { slot } = this;
    this.#bases = slot.table.columns.map((_, index) =>
      slot.styleOf(index, columns.styleOf(slot.data.left + index), this.#styles),
    );
    slot.fields.forEach((field, index) => {
      const layout = field === undefined ? undefined : this.model.columns[slot.data.left + field];
      if (layout) columns.change(slot.data.left + index, layout);
    });
    this.#wasFiltered = slot.resetFilter();
    for (const list of frame.walk()) if (list.name === 'sparklines') this.#repeatSparklines(list);
  }

  replaces(row: number, column: number): boolean {
    return this.slot.replaces(row, column);
  }

  nextRow(after: number): number {
    const { top, bottom } = this.slot.rows;
    return after < bottom && top <= bottom ? Math.max(top, after + 1) : Infinity;
  }

  paint(row: RawRow): void {
    const { index, cells, attributes } = row;
    const { data, rows, bottom, table } = this.slot;
    if (index < data.top) return;
    if (this.#wasFiltered && index <= data.bottom) attributes.delete('hidden');
    if (index > bottom + Number(table.totalsRow)) return;
    if (index > data.bottom && index <= bottom) this.#dress(row);
    const fresh = this.rows.take(index);
    for (let column = rows.left; column <= rows.right; column++) {
      if (this.replaces(index, column)) cells[column] = this.#dataCell(index, column - rows.left, fresh);
      if (index > bottom) this.#giveTotal(cells[column], column - rows.left);
      // SUBTOTAL leaves out hidden rows.
      else if (!isTrue(attributes.get('hidden'))) this.#count(cells[column], column - rows.left);
    }
    if (fresh) takeFittedHeight(row, fresh);
  }

  /** A row that is inserted has the height of the others, and across the whole sheet their styles too. */
  #dress({ attributes, cells }: RawRow): void {
    const { sample } = this.slot;
    const hasHeight = !attributes.has('ht') && isTrue(sample.attributes.get('customHeight'));
    const names = [hasHeight ? ['ht', 'customHeight'] : [], this.#takesRows ? ['s', 'customFormat'] : []].flat();
    for (const [name, value] of sample.attributes) if (names.includes(name)) attributes.set(name, value);
    if (!this.#takesRows) return;
    sample.cells.forEach((cell, column) => {
      cells[column] ??= cell && { style: cell.style };
    });
  }

  #repeatSparklines(list: XmlNode): void {
    const { data, bottom } = this.slot;
    for (const line of list.children) {
      const [cell] = rangesOf(line);
      if (cell?.top !== data.bottom || !rangeContains(data, cell.top, cell.left)) continue;
      for (let row = cell.top + 1; row <= bottom; row++) {
        for (const child of list.append(line.clone()).children)
          changeText(child, (text) => copiedTo({ text, row: cell.top }, row));
      }
    }
  }

  #dataCell(row: number, index: number, fresh: RawRow | undefined): RawCell | undefined {
    const { data, fields, formulas } = this.slot;
    const style = this.#bases[index];
    const text = this.#formulas[index]?.(row);
    if (text !== undefined) {
      const attributes = new Map(formulas[index]?.attributes);
      if (attributes.get('t') === 'array') attributes.set('ref', toAddress(row, data.left + index));
      return { style, formula: { text, attributes } };
    }
    const field = fields[index];
    const cell = field === undefined ? undefined : fresh?.cells[data.left + field];
    if (!cell) return style === 0 ? undefined : { style };
    cell.style = this.#restyler.index(style, cell.style);
    return cell;
  }

  #count(cell: RawCell | undefined, index: number): void {
    const totals = this.#totals[index];
    if (!totals || !cell || !isFilled(cell)) return;
    if (cell.formula) this.#totals[index] = undefined;
    else if ((cell.type ?? 'n') === 'n') totals.number(numberIn(cell));
    else if (cell.type === 'e' || cell.type === 'd') totals.error();
    else totals.other();
  }

  #giveTotal(cell: RawCell | undefined, index: number): void {
    const { total } = this.slot.table.columns[index];
    if (!cell?.formula || !total || !/^SUBTOTAL\(\d+,[^()]*(?:\[.*\])?\)$/is.test(cell.formula.text)) return;
    const result = this.#totals[index]?.result(total);
    cell.type = typeof result === 'object' ? 'e' : undefined;
    cell.value = result === undefined ? undefined : `<v>${typeof result === 'object' ? result.error : result}</v>`;
  }
}
