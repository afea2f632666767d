import type { Warnings } from '../../core/index.js';
import {
  type FormulaResult,
  type StyleId,
  shiftFormula,
  type TableColumnModel,
  type TableModel,
  TOTAL_FUNCTIONS,
  type TotalFunction,
  Totals,
  tableColumnReference,
  tokenize,
} from '../../sheet/index.js';
import {
  isFormula,
  isTime,
  type StoredRow,
  type StoredScalar,
  type StoredValue,
  setRowStyle,
  settleNumber,
  shownValue,
  textOf,
  timeSerial,
} from '../cells/index.js';
import { type CellStyler, inheritedStyle } from '../sheet/index.js';
import type { PlacedColumn, PlacedTable, SheetState } from '../state/index.js';
import type { Overlay } from './overlays.js';

function toStored(result: FormulaResult | undefined): StoredScalar | undefined {
  return typeof result === 'object' ? { kind: 'error', error: result.error } : result;
}

function isSubtotal(value: StoredValue): boolean {
  if (!isFormula(value) || !/subtotal/i.test(value.text)) return false;
  return tokenize(value.text).some(({ kind, text }) => kind === 'function' && text.toUpperCase() === 'SUBTOTAL');
}

/** Paints one column of a table, and adds up its cells on the way. */
class ColumnPainter {
  readonly #sheet: SheetState;
  readonly #styler: CellStyler;
  readonly #placed: PlacedColumn;
  readonly #model: TableColumnModel;
  readonly #column: number;
  readonly #totals = new Totals();
  #known = true;
  /** Cells that the total passes over, and whether one is a number or a date that had to become text. */
  #skipped = 0;
  #lostValues = false;
  /** The total is shown in the format of this cell. */
  #firstNumber: StyleId | undefined;

  constructor(sheet: SheetState, styler: CellStyler, placed: PlacedColumn, model: TableColumnModel, column: number) {
    this.#sheet = sheet;
    this.#styler = styler;
    this.#placed = placed;
    this.#model = model;
    this.#column = column;
  }

  header(row: StoredRow): void {
    if (textOf(row.values[this.#column]) !== this.#model.name) row.values[this.#column] = this.#model.name;
    this.#underlay(row, this.#placed.headerStyle);
  }

  data(row: StoredRow, offset: number): void {
    const { formula, style, total } = this.#placed;
    if (formula) row.values[this.#column] ??= { kind: 'formula', text: shiftFormula(formula, offset, 0) };
    this.#underlay(row, style);
    // SUBTOTAL leaves out hidden rows, and other subtotals.
    const value = row.values[this.#column];
    if (total && !row.layout?.hidden && value !== undefined && !isSubtotal(value)) this.#count(row);
  }

  footer(row: StoredRow, table: string, warnings: Warnings): void {
    const { total, totalLabel, totalValue, style } = this.#placed;
    if (totalLabel !== undefined) row.values[this.#column] = totalLabel;
    if (!total || !this.#reportSkipped(total, table, warnings)) return;
    const text = `SUBTOTAL(${TOTAL_FUNCTIONS[total]},${tableColumnReference(table, this.#model.name)})`;
    row.values[this.#column] = { kind: 'formula', text, result: totalValue ?? this.#result(total) };
    const { styles } = this.#sheet.book;
    const { numberFormat } = styles.get(this.#firstNumber ?? style ?? 0);
    if (numberFormat && total !== 'count' && total !== 'countNums') {
      // A sum of times passes 24 hours.
      this.#underlay(
        row,
        styles.idOf({ numberFormat: total === 'sum' ? numberFormat.replace(/^hh:/, '[h]:') : numberFormat }),
      );
    }
  }

  /** Gives whether the column keeps its total. */
  #reportSkipped(total: TotalFunction, table: string, warnings: Warnings): boolean {
    if (this.#skipped === 0 || total === 'count' || total === 'countNums') return true;
    const isKept = !this.#lostValues && (!this.#known || this.#totals.result('countNums') !== 0);
    const { name } = this.#model;
    const remedy = this.#lostValues
      ? "Some of it is numbers or dates that Excel cannot store. To round long numbers instead, set longNumbers: 'number'."
      : "If it is numbers, write them with typed(value, 'number').";
    const message = `Column "${name}" of the table ${table} holds text or booleans, ${isKept ? 'which its total does not count' : 'so its total is left out'}. ${remedy}`;
    // The rows may be gone through more than once.
    warnings.add('TOTAL_INCOMPLETE', message, { sheet: this.#sheet.name, column: name, topic: table }).count =
      this.#skipped;
    if (!isKept) this.#model.total = undefined;
    return isKept;
  }

  #result(total: TotalFunction): StoredScalar | undefined {
    return this.#known ? toStored(this.#totals.result(total)) : undefined;
  }

  #count(row: StoredRow): void {
    const value = settleNumber(shownValue(row.values[this.#column]), this.#sheet.book.options.longNumbers);
    if (value === undefined) {
      this.#known = false;
    } else if (typeof value === 'number' || isTime(value)) {
      this.#totals.number(typeof value === 'number' ? value : timeSerial(value));
      this.#firstNumber ??= this.#styler.styleOf(row, this.#column);
    } else if (typeof value === 'object' && value.kind === 'error') {
      this.#totals.error();
    } else {
      this.#totals.other();
      if (value !== '') this.#skipped++;
      this.#lostValues ||= typeof value === 'object' && (value.kind === 'digits' || value.kind === 'unfit');
    }
  }

  /** Lays a style over what a cell inherits, and under its own. */
  #underlay(row: StoredRow, style: StyleId | undefined): void {
    if (style === undefined) return;
    const { styles } = this.#sheet.book;
    const own = row.styles?.[this.#column];
    const under = own === undefined ? inheritedStyle(this.#sheet, row, this.#column) : style;
    setRowStyle(row, this.#column, styles.merge(under, own ?? style));
  }
}

export function tableOverlays(
  sheet: SheetState,
  table: PlacedTable,
  model: TableModel,
  styler: CellStyler,
  warnings: Warnings,
): Overlay[] {
  const { top, left, bottom } = model.range;
  const painters = table.columns.map(
    (placed, index) => new ColumnPainter(sheet, styler, placed, model.columns[index], left + index),
  );
  const busy = painters.filter((_, index) => {
    const { formula, style, total } = table.columns[index];
    return (formula ?? style ?? total) !== undefined;
  });
  const overlay = (
    from: number,
    to: number,
    some: ColumnPainter[],
    paint: (painter: ColumnPainter, row: StoredRow) => void,
  ): Overlay[] => {
    if (to < from || some.length === 0) return [];
    return [
      {
        top: from,
        bottom: to,
        paint: (row) => {
          for (const painter of some) paint(painter, row);
        },
      },
    ];
  };
  const first = top + Number(model.headerRow);
  const last = bottom - Number(model.totalsRow);
  return [
    ...overlay(top, first - 1, painters, (painter, row) => painter.header(row)),
    ...overlay(first, last, busy, (painter, row) => painter.data(row, row.index - first)),
    ...overlay(last + 1, bottom, painters, (painter, row) => painter.footer(row, model.name, warnings)),
  ];
}
